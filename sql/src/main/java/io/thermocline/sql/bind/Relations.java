package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.TableFunction;
import io.thermocline.sql.operator.FunctionScan;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Counter;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.syntax.From;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.table.TableUse;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads what the dictionary holds: tables, views, built-in views and sequences. */
record Relations(Scope scope) {
    private static final double BUILT_IN_ROWS = 200;

    /** {@code names} are those of the columns by number, as {@link Names#columnNames} gives them. */
    Selection read(Relation relation, List<String> names, String alias, @Nullable Name partition) {
        long only = partitionOf(relation, partition);
        Compilation compilation = scope.compilation;
        return switch (relation) {
            case TableDef table -> {
                TableUse use = compilation.use(table, alias, only, TableLock.ACCESS_SHARE);
                // A view may still count a column that it does not use, and that has been dropped since.
                List<Expr> values =
                        new ArrayList<>(Collections.nCopies(table.columns().size(), new Constant(null, SqlType.TEXT)));
                use.columns().forEach(column -> values.set(column.column(), column.slot()));
                yield new Selection(new Node.Scan(use), fields(table, names, values), new Lockable(List.of(use), null));
            }
            case ViewDef view -> {
                compilation.lock(view, TableLock.ACCESS_SHARE);
                Selection rows = expand(view);
                yield new Selection(rows.node(), fields(view, names, rows.values()), rows.lockable());
            }
            case VirtualTable table -> {
                Names bound = scope.names;
                Selection rows = computed(
                        table.name(),
                        table.columns(),
                        (_, environment) -> table.rows()
                                .of(new VirtualTable.Reading(
                                        bound.dictionary(), bound.columnsUsed(table.id()), environment))
                                .iterator());
                yield new Selection(rows.node(), fields(table, names, rows.values()), Lockable.NOTHING);
            }
            case SequenceDef sequence ->
                computed(
                        sequence.name(),
                        List.of(
                                ColumnDef.plain(0, "last_value", SqlType.BIGINT),
                                ColumnDef.plain(1, "is_called", SqlType.BOOLEAN)),
                        (_, _) -> positionOf(sequence));
            case PartitionTable own ->
                read(
                        scope.names.dictionary().behind(own),
                        names,
                        alias,
                        new Name(own.name(), SqlException.NO_POSITION));
            case IndexDef index ->
                throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "\"" + index.name() + "\" is an index");
        };
    }

    private Selection expand(ViewDef view) {
        scope.compilation.countViewUse();
        Scope own = Scope.top(scope.compilation, scope.names.within(view));
        try {
            return QueryBinder.bind(Parser.parseQuery(view.query().text()), own).inSlots(scope.compilation);
        } catch (SqlException e) {
            throw e.withoutPosition();
        }
    }

    Selection computed(String name, List<ColumnDef> columns, TableFunction.Rows rows) {
        List<Slot> outputs = columns.stream()
                .map(column -> scope.compilation.slots.add(column.type(), column.name()))
                .toList();
        TableFunction function = new TableFunction(
                name, List.of(), outputs.stream().map(Slot::name).toList(), Coercions.typesOf(outputs), rows);
        Plan plan = new FunctionScan(List.of(new FunctionScan.Source(function, List.of(), outputs)), null);
        return new Selection(
                new Node.Leaf(plan, List.of(), outputs, BUILT_IN_ROWS),
                QueryBinder.fieldsOf(outputs),
                Lockable.NOTHING);
    }

    private static Iterator<@Nullable Object[]> positionOf(SequenceDef sequence) {
        Counter.Position position = sequence.counter().position();
        List<@Nullable Object[]> rows = new ArrayList<>();
        rows.add(new @Nullable Object[] {position.value(), position.called()});
        return rows.iterator();
    }

    private static List<Field> fields(Relation relation, List<String> names, List<Expr> values) {
        List<ColumnDef> columns = Relation.columnsOf(relation);
        return IntStream.range(0, names.size())
                .filter(i -> !names.get(i).isEmpty())
                .mapToObj(i -> new Field(names.get(i), values.get(i), new Field.Origin(relation, columns.get(i))))
                .toList();
    }

    /** In PostgreSQL that means no rows at all, which is never what is wanted of a whole table. */
    static void refuseOnly(Relation relation, From.Named written) {
        if (written.only()
                && relation instanceof TableDef table
                && table.layout().partitioning() != null) {
            throw SqlException.unsupported("ONLY before partitioned table \"" + table.name() + "\"")
                    .withHint("All its rows are in its partitions. Leave out ONLY.")
                    .at(written.name().position());
        }
    }

    /** The id of the partition that a statement names after a relation, if it names one. */
    static long partitionOf(Relation relation, @Nullable Name name) {
        if (name == null) {
            return TableUse.WHOLE;
        }
        if (!(relation instanceof TableDef table) || table.layout().partitioning() == null) {
            throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "\"" + relation.name() + "\" is not a partitioned table")
                    .at(name.position());
        }
        PartitionDef partition = table.layout().find(name.text());
        if (partition == null) {
            throw new SqlException(
                            SqlState.UNDEFINED_OBJECT,
                            "table \"" + table.name() + "\" has no partition \"" + name.text() + "\"")
                    .withHint(Spelling.hint(
                            name.text(),
                            table.layout().partitions().stream()
                                    .map(PartitionDef::name)
                                    .toList()))
                    .at(name.position());
        }
        return partition.id();
    }
}
