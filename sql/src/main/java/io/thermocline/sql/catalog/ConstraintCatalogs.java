package io.thermocline.sql.catalog;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.sql.system.Facts;
import io.thermocline.sql.system.SystemView;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables that describe indexes, constraints and defaults. An expression's "tree" is simply its text. */
final class ConstraintCatalogs {
    private static final long DESCENDING = 1;
    private static final long NULLS_FIRST = 2;

    static final SystemView INDEX = new SystemView(
            "pg_index",
            """
            indexrelid:oid indrelid:oid indnatts:smallint indnkeyatts:smallint indisunique:boolean indnullsnotdistinct:boolean=f
            indisprimary:boolean indisexclusion:boolean=f indimmediate:boolean=t indisclustered:boolean=f indisvalid:boolean
            indcheckxmin:boolean=f indisready:boolean=t indislive:boolean=t indisreplident:boolean=f indkey:vector
            indcollation:vector indclass:vector indoption:vector indexprs indpred
            """,
            dictionary -> SystemView.all(dictionary, IndexDef.class).map(ConstraintCatalogs::indexRow));

    static final SystemView CONSTRAINT = SystemView.live(
            "pg_constraint",
            """
            oid:oid conname connamespace:oid contype condeferrable:boolean=f condeferred:boolean=f convalidated:boolean=t
            conrelid:oid contypid:oid=0 conindid:oid=0 conparentid:oid=0 confrelid:oid=0 confupdtype confdeltype confmatchtype
            conislocal:boolean coninhcount:integer connoinherit:boolean=f conkey:smallints confkey:smallints conpfeqop:oids
            conppeqop:oids conffeqop:oids confdelsetcols:smallints conexclop:oids conbin
            """,
            reading -> Pieces.of(reading.dictionary())
                    .all()
                    .flatMap(piece -> Stream.ofNullable(constraintRow(piece, new Definitions(reading.environment())))));

    static final SystemView ATTRDEF = SystemView.live(
            "pg_attrdef",
            "oid:oid adrelid:oid adnum:smallint adbin",
            reading -> Pieces.of(reading.dictionary())
                    .all()
                    .flatMap(piece -> piece.what() instanceof Droppable.Default(TableDef _, ColumnDef column)
                            ? Stream.of(new Facts()
                                    .with("oid", piece.oid())
                                    .with("adrelid", piece.holder().oid())
                                    .with("adnum", column.number() + 1L)
                                    .withLazy(
                                            "adbin",
                                            () -> new Definitions(reading.environment())
                                                    .expression(requireNonNull(column.defaultValue()))))
                            : Stream.empty()));

    private ConstraintCatalogs() {}

    private static Facts indexRow(IndexDef index) {
        List<Long> none = Collections.nCopies(index.parts().size(), 0L);
        return new Facts()
                .with("indexrelid", index.id())
                .with("indrelid", index.tableId())
                .with("indnatts", none.size())
                .with("indnkeyatts", none.size())
                .withValue("indisunique", index.isUnique())
                .withValue("indisprimary", index.role() == IndexDef.Role.PRIMARY_KEY)
                .withValue("indisvalid", index.placement().ready())
                .withValue("indkey", RelationCatalogs.numbered(index.columns()))
                .withValue("indcollation", none)
                .withValue("indclass", none)
                .withValue(
                        "indoption",
                        index.parts().stream()
                                .map(part ->
                                        (part.descending() ? DESCENDING : 0) | (part.nullsFirst() ? NULLS_FIRST : 0))
                                .toList());
    }

    private static @Nullable Facts constraintRow(Pieces.Piece piece, Definitions definitions) {
        boolean own = piece.holder().partition() == null;
        Facts row = new Facts()
                .with("oid", piece.oid())
                .with("connamespace", Oids.of(piece.holder().relation().schemaId()))
                .with("conrelid", piece.holder().oid())
                .withValue("conislocal", own)
                .with("coninhcount", own ? 0 : 1)
                .with("confupdtype", " ")
                .with("confdeltype", " ")
                .with("confmatchtype", " ");
        return switch (piece.what()) {
            case Droppable.Check(TableDef table, CheckDef check) ->
                row.with("conname", check.name())
                        .with("contype", "c")
                        .withLazy(
                                "conkey",
                                () -> RelationCatalogs.numbered(table.liveColumns().stream()
                                        .filter(column -> check.columnNames().contains(column.name()))
                                        .map(ColumnDef::number)
                                        .toList()))
                        .withLazy("conbin", () -> definitions.expression(check.condition()));
            case Droppable.Index(TableDef _, IndexDef index) ->
                row.with("conname", index.name())
                        .with("contype", index.role() == IndexDef.Role.PRIMARY_KEY ? "p" : "u")
                        .with("conindid", index.id())
                        .withValue("conkey", RelationCatalogs.numbered(index.columns()));
            case Droppable.ForeignKey(TableDef _, ForeignKeyDef key) ->
                row.with("conname", key.name())
                        .with("contype", "f")
                        .with("conindid", key.parentIndexId())
                        .with("confrelid", key.parentId())
                        .with("confupdtype", letterOf(key.onUpdate()))
                        .with("confdeltype", letterOf(key.onDelete()))
                        .with("confmatchtype", key.matchFull() ? "f" : "s")
                        .withValue("conkey", RelationCatalogs.numbered(key.columns()))
                        .withValue("confkey", RelationCatalogs.numbered(key.parentColumns()));
            case Droppable.Default _, Droppable.Column _, Droppable.Whole _ -> null;
        };
    }

    private static String letterOf(TableElement.Action action) {
        return switch (action) {
            case NO_ACTION -> "a";
            case RESTRICT -> "r";
            case CASCADE -> "c";
            case SET_NULL -> "n";
            case SET_DEFAULT -> "d";
        };
    }
}
