package io.thermocline.sql.ddl;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.transaction.TableLock;

/** {@code COMMENT ON}. */
final class Comments {
    /** The weakest mode that conflicts with itself. Readers and writers go on. */
    private static final TableLock MODE = TableLock.SHARE_UPDATE_EXCLUSIVE;

    private final SchemaSession session;
    private final Lookup lookup;

    Comments(DdlContext context) {
        this.session = context.schema();
        this.lookup = new Lookup(context);
    }

    void set(Ddl.Comment comment) {
        Relation relation = lookup.steady(lookup.require(comment.name(), MODE));
        Kinds.require(relation, comment.kind());
        session.put(relation.withLabels(relation.schemaId(), relation.name(), comment.text()));
    }

    void set(Ddl.ColumnComment comment) {
        Relation relation = lookup.steady(lookup.require(comment.table(), MODE));
        ColumnDef column = Columns.require(relation, comment.column());
        session.put(Columns.replace(relation, column.withLabels(column.name(), comment.text())));
    }

    void set(Ddl.SchemaComment comment) {
        SchemaDef schema = lookup.schema(comment.schema(), MODE);
        session.put(new SchemaDef(schema.id(), schema.name(), comment.text()));
    }
}
