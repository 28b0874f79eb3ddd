package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.reshape.Reshaper;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Creates tables and indexes. */
final class TableCreator {
    /** No schema has this id, so no name leads to a table that claims to be in it. */
    private static final long NO_SCHEMA = 0;

    private final DdlContext context;
    private final SchemaSession session;
    private final Lookup lookup;
    private final Names names;

    TableCreator(DdlContext context) {
        this.context = context;
        this.session = context.schema();
        this.lookup = new Lookup(context);
        this.names = new Names(context);
    }

    void create(Ddl.CreateTable create) {
        TableDef table = bare(create.table(), List.of(), create.onCommit());
        if (table == null) {
            return;
        }
        TableEdit edit = new TableEdit(context, table);
        // Before the table is there, since it may hide one of the same name.
        Map<TableElement.Like, Likeness> likenesses = new LinkedHashMap<>();
        for (TableElement element : create.elements()) {
            if (element instanceof TableElement.Like like) {
                likenesses.put(
                        like,
                        new Likeness(
                                edit,
                                new Lookup(context, Privilege.SELECT).require(like.table(), TableLock.ACCESS_SHARE),
                                like));
            }
        }
        edit.put(table);
        List<TableElement.Constraint> constraints = new ArrayList<>();
        for (TableElement element : create.elements()) {
            switch (element) {
                case TableElement.Column column -> {
                    new ColumnAdder(edit).add(column);
                    constraints.addAll(column.constraints());
                }
                case TableElement.Like like ->
                    requireNonNull(likenesses.get(like)).copyColumns();
                case TableElement.Constraint constraint -> constraints.add(constraint);
            }
        }
        edit.put(NewLayout.of(context, edit.table(), create.placement()));
        addConstraints(edit, Constraints.inOrder(constraints), likenesses.values());
        edit.finish();
    }

    /** Foreign keys come last, as they may refer to any key of this very table. */
    private static void addConstraints(
            TableEdit edit, List<TableElement.Constraint> all, Collection<Likeness> likenesses) {
        Constraints constraints = new Constraints(edit);
        all.stream().filter(one -> !(one instanceof TableElement.ForeignKey)).forEach(constraints::add);
        likenesses.forEach(Likeness::copyConstraints);
        all.stream().filter(TableElement.ForeignKey.class::isInstance).forEach(constraints::add);
    }

    long create(Ddl.CreateTableAs create) {
        List<ColumnDef> columns =
                Columns.ofQuery(context.describe(create.query()).columns(), create.columns());
        TableDef bare = bare(create.table(), columns, create.onCommit());
        if (bare == null) {
            return 0;
        }
        TableDef table =
                context.tables().withStores(context.transaction(), NewLayout.of(context, bare, create.placement()));
        if (table.isTemporary() && table.layout().hasInterval()) {
            throw SqlException.unsupported("CREATE TEMP TABLE AS with an INTERVAL")
                    .withHint("Create the table, and then insert the rows.");
        }
        long rows = 0;
        if (create.withData()) {
            // It is filled out of the query's sight: CREATE TEMP TABLE t AS TABLE t reads the permanent t.
            SchemaSession.Mark before = session.mark();
            TableDef hidden = table.withLabels(NO_SCHEMA, table.name(), null);
            session.put(hidden);
            rows = context.insertInto(hidden, create.query());
            // Its rows may have created partitions.
            table = table.withLayout(session.dictionary().table(table.id()).layout());
            session.rollbackTo(before);
        }
        session.put(table);
        return rows;
    }

    /** The new table with its name claimed, but not yet defined. Null if it may exist already, and does. */
    private @Nullable TableDef bare(
            Ddl.NewRelation relation, List<ColumnDef> columns, Ddl.@Nullable OnCommit onCommit) {
        SchemaDef schema = names.home(relation.name(), relation.temporary());
        boolean temporary = schema.equals(Dictionary.TEMPORARY);
        if (onCommit != null && !temporary) {
            throw new SqlException(SqlState.INVALID_TABLE_DEFINITION, "ON COMMIT can only be used on temporary tables");
        }
        if (!names.claim(schema, relation)) {
            return null;
        }
        return new TableDef(
                session.newId(),
                schema.id(),
                relation.name().name(),
                columns,
                Layout.plain(session.newId(), TablespaceDefinition.MAIN.space()),
                List.of(),
                List.of(),
                List.of(),
                temporary ? requireNonNullElse(onCommit, Ddl.OnCommit.PRESERVE_ROWS) : null,
                null);
    }

    /** Outside a transaction block the index is built online, with or without {@code CONCURRENTLY}. */
    void create(Ddl.CreateIndex create) {
        if (create.concurrently()) {
            PartitionAlterer.requireNoBlock(context, "CREATE INDEX CONCURRENTLY");
        }
        // PostgreSQL's SHARE would let two of these replace the table's definition at once.
        TableLock mode = context.inBlock() ? TableLock.SHARE_ROW_EXCLUSIVE : TableLock.SHARE_UPDATE_EXCLUSIVE;
        Relation relation = lookup.require(create.table(), mode);
        if (relation instanceof PartitionTable partition
                && Echoes.repeats(create, lookup.dictionary().table(partition.tableId()))) {
            Echoes.note(context, partition);
            return;
        }
        TableDef table = Kinds.table(relation);
        TableEdit edit = new TableEdit(context, table);
        IndexDef index = new Indexes(edit).define(create);
        if (index == null) {
            return;
        }
        if (context.inBlock()) {
            edit.put(table.withIndex(index));
            edit.finish();
        } else {
            Reshaper.buildIndex(context, table, index);
        }
    }
}
