package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.From;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.QueryBody;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.table.ColumnSlot;
import io.thermocline.sql.table.ColumnValue;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** The table that a statement changes, under the name that the statement gives it. */
record Target(TableDef table, From.Named written, Scope scope) {
    static Target of(From.Named written, String command, Scope scope) {
        Relation relation = scope.names.resolve(written.name());
        scope.names.authority.require(relation, Privilege.valueOf(command));
        Relations.refuseOnly(relation, written);
        if (relation instanceof PartitionTable own && written.partition() == null) {
            TableDef table = scope.names.dictionary().table(own.tableId());
            scope.compilation.noteChange(command, table);
            Name partition = new Name(own.name(), written.name().position());
            return new Target(table, new From.Named(written.name(), written.alias(), partition, false), scope);
        }
        if (!(relation instanceof TableDef table)) {
            SqlException refusal = relation instanceof ViewDef
                    ? SqlException.unsupported(command + " on a view")
                    : new SqlException(SqlState.WRONG_OBJECT_TYPE, "\"" + relation.name() + "\" is not a table");
            throw refusal.at(written.name().position());
        }
        scope.compilation.noteChange(command, table);
        return new Target(table, written, scope);
    }

    long partition() {
        return Relations.partitionOf(table, written.partition());
    }

    String alias() {
        return written.alias() == null
                ? written.name().name()
                : written.alias().name().text();
    }

    /** The table's columns as they are in these slots. */
    Namespace columnsIn(List<ColumnSlot> slots) {
        String schema = written.alias() == null
                ? scope.names.dictionary().schema(table.schemaId()).name()
                : null;
        return Namespace.of(new Namespace.Range(schema, alias(), Field.of(table, slots), Lockable.NOTHING));
    }

    /** Binds a {@code SET} list, in the order of the columns. */
    List<ColumnValue> assignments(List<Change.Assignment> written) {
        require(Privilege.UPDATE);
        SortedMap<Integer, ColumnValue> values = new TreeMap<>();
        for (Change.Assignment assignment : written) {
            List<Expr> row = assignment.columns().size() > 1 ? row(assignment) : null;
            for (int i = 0; i < assignment.columns().size(); i++) {
                Name name = assignment.columns().get(i);
                ColumnDef column = table.column(name);
                if (column.identity() == ColumnDef.Identity.ALWAYS && !(assignment.value() instanceof Term.Default)) {
                    throw new SqlException(
                                    SqlState.GENERATED_ALWAYS,
                                    "column \"" + column.name() + "\" can only be updated to DEFAULT")
                            .at(name.position());
                }
                Expr value = row == null
                        ? value(assignment.value(), column, Clause.UPDATE)
                        : scope.compilation.coercions.assigned(row.get(i), column);
                if (values.put(column.number(), new ColumnValue(column.number(), value)) != null) {
                    throw new SqlException(
                                    SqlState.SYNTAX_ERROR,
                                    "multiple assignments to same column \"" + column.name() + "\"")
                            .at(name.position());
                }
            }
        }
        scope.compilation.writes.update(table, values.keySet());
        return List.copyOf(values.values());
    }

    private List<Expr> row(Change.Assignment assignment) {
        Term.Subquery subquery = (Term.Subquery) assignment.value();
        List<Expr> row = scope.in(Clause.UPDATE, () -> new Subqueries(scope).row(subquery.query()));
        if (row.size() != assignment.columns().size()) {
            throw new SqlException(SqlState.SYNTAX_ERROR, "number of columns does not match number of values")
                    .at(subquery.position());
        }
        return row;
    }

    /** What a term, which may be {@code DEFAULT}, puts in a column. */
    Expr value(Term term, ColumnDef column, Clause clause) {
        if (term instanceof Term.Default) {
            return RowBinder.defaultOf(column, scope);
        }
        Expr value = scope.bind(clause, term);
        return TermBinder.at(term, () -> scope.compilation.coercions.assigned(value, column));
    }

    /** To be bound last. A change that reads any of the table's columns tells what is in them. */
    List<Field> returning(List<QueryBody.Item> items, Namespace visible) {
        List<Field> fields =
                scope.seeing(visible, () -> scope.in(Clause.RETURNING, () -> new SelectList(items, scope).fields()));
        if (!scope.names.columnsUsed(table.id()).isEmpty()) {
            require(Privilege.SELECT);
        }
        return fields;
    }

    private void require(Privilege privilege) {
        scope.names.authority.require(scope.names.resolve(written.name()), privilege);
    }

    static List<Slot> slotsOf(List<ColumnSlot> columns) {
        return columns.stream().map(ColumnSlot::slot).toList();
    }
}
