package io.thermocline.sql.bind;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.operator.WorkTableScan;
import io.thermocline.sql.plan.CommonQuery;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.QueryBody;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.Types;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds {@code WITH} clauses. */
final class CommonTables {
    /** How many rows one round of a recursion is guessed to find. */
    private static final double WORK_TABLE_ROWS = 10;

    private CommonTables() {}

    /** Returns a scope within {@code outer} that has the clause's tables. */
    static Scope open(Query.With with, Scope outer) {
        Scope scope = outer.inner();
        Map<String, Entry> entries = new LinkedHashMap<>();
        for (Query.CommonTable table : with.tables()) {
            Name name = table.name();
            if (entries.put(name.text(), new Entry(table, scope)) != null) {
                throw new SqlException(
                                SqlState.DUPLICATE_ALIAS,
                                "WITH query name \"" + name.text() + "\" specified more than once")
                        .at(name.position());
            }
            if (table.body() instanceof Change && outer.outer != null) {
                throw SqlException.unsupported("a data-modifying statement in a WITH clause below the top level")
                        .at(name.position());
            }
        }
        if (with.recursive()) {
            scope.commonTables.putAll(entries);
        }
        entries.forEach((name, entry) -> {
            entry.bindOnce(with.recursive());
            scope.commonTables.put(name, entry);
        });
        return scope;
    }

    static @Nullable Entry find(String name, Scope scope) {
        return scope.levels()
                .flatMap(level -> Stream.ofNullable(level.commonTables.get(name)))
                .findFirst()
                .orElse(null);
    }

    /** One table of a clause. Under {@code RECURSIVE} it is bound when it is first named, which may be by itself. */
    static final class Entry {
        private final Query.CommonTable table;
        private final Scope scope;
        private final Compilation compilation;
        private final int id;
        private boolean started;
        private boolean readsItself;
        private @Nullable CommonQuery query;

        /** Its columns, once they are known. While the query is not, a reference means the last round's rows. */
        private @Nullable List<Field> fields;

        private Entry(Query.CommonTable table, Scope scope) {
            this.table = table;
            this.scope = scope;
            this.compilation = scope.compilation;
            this.id = compilation.newId();
        }

        Selection scan(Scope from) {
            bindOnce(true);
            if (fields == null) {
                throw badRecursion("must appear only in the last query of a UNION");
            }
            if (table.body() instanceof Change change && change.returning().isEmpty()) {
                throw SqlException.unsupported("reading " + title() + ", which has no RETURNING clause,");
            }
            List<Slot> outputs = slotsLike(fields);
            List<Field> read = IntStream.range(0, outputs.size())
                    .mapToObj(i -> requireNonNull(fields).get(i).withValue(outputs.get(i)))
                    .toList();
            return new Selection(
                    query == null ? workTable(outputs, from) : query.scan(outputs), read, Lockable.NOTHING);
        }

        private Node workTable(List<Slot> outputs, Scope from) {
            if (readsItself) {
                throw badRecursion("must not appear more than once");
            }
            if (from.levels().takeWhile(level -> !level.equals(scope)).anyMatch(level -> level.clause != Clause.FROM)) {
                throw badRecursion("must not appear within a subquery");
            }
            readsItself = true;
            return new Node.Leaf(new WorkTableScan(id, outputs), List.of(), outputs, WORK_TABLE_ROWS);
        }

        private void bindOnce(boolean recursive) {
            if (started) {
                return;
            }
            started = true;
            Selection rows = (recursive
                                    && table.body() instanceof Query body
                                    && body.body() instanceof QueryBody.SetOperation union
                                    && union.operator() == QueryBody.SetOperator.UNION
                            ? compilation.nested(() -> maybeRecursive(body, union))
                            : Statements.bind(table.body(), scope))
                    .settled(compilation);
            fields = Field.renamed(rows.fields(), table.columns(), title());
            boolean materialized = Objects.equals(table.materialized(), true)
                    || compilation.slots.isUnrepeatable(rows.node())
                    || rows.values().stream().anyMatch(Exprs::isVolatile);

            query = new CommonQuery(id, table.name().text(), rows.arm(), materialized, compilation.slots);
            if (table.body() instanceof Change) {
                compilation.changes.add(query);
            }
        }

        private Selection maybeRecursive(Query body, QueryBody.SetOperation union) {
            Scope inner = open(body.with(), scope);
            List<Selection> operands = new ArrayList<>();
            for (QueryBody operand :
                    union.operands().subList(0, union.operands().size() - 1)) {
                operands.add(QueryBinder.body(operand, inner));
            }
            Selection seed = operands.size() == 1
                    ? operands.getFirst().settled(compilation)
                    : QueryBinder.combine(union, operands, compilation);
            fields = Field.renamed(seed.fields(), table.columns(), title());
            Selection step = QueryBinder.body(union.operands().getLast(), inner);
            if (!readsItself) {
                Selection rows = QueryBinder.combine(union, List.of(seed, step), compilation);
                return QueryBinder.finish(body, rows, inner);
            }
            if (QueryBinder.hasClauses(body)) {
                throw SqlException.unsupported("ORDER BY, LIMIT, OFFSET or locking in a recursive query")
                        .at(body.position());
            }
            List<Slot> outputs = slotsLike(seed.fields());
            if (!union.all()) {
                outputs.forEach(Keys::comparable);
            }
            List<Node.Arm> arms = List.of(seed.arm(), new Node.Arm(step.node(), stepColumns(step, outputs)));
            return new Selection(
                    new Node.Recursion(id, union.all(), arms, outputs),
                    QueryBinder.fieldsOf(outputs),
                    Lockable.NOTHING);
        }

        /** The step has been bound with the seed's types, so it must not call for others. */
        private List<Expr> stepColumns(Selection step, List<Slot> outputs) {
            QueryBinder.requireColumns(step, outputs.size(), "UNION");
            List<Expr> columns = new ArrayList<>();
            for (Slot output : outputs) {
                Expr value = step.fields().get(columns.size()).value();
                SqlType overall = Types.common(List.of(output.type(), value.type()), "UNION");
                if (!overall.equals(output.type())) {
                    throw new SqlException(
                                    SqlState.DATATYPE_MISMATCH,
                                    "column " + (columns.size() + 1) + " of recursive " + title() + " has type "
                                            + output.type() + " in non-recursive term but type " + overall + " overall")
                            .withHint("Cast the column of the non-recursive term to " + overall + ".")
                            .at(table.name().position());
                }
                columns.add(compilation.coercions.implicit(value, overall));
            }
            return columns;
        }

        private List<Slot> slotsLike(List<Field> columns) {
            return columns.stream()
                    .map(field -> compilation.slots.add(field.value().type(), field.name()))
                    .toList();
        }

        private SqlException badRecursion(String rule) {
            return new SqlException(SqlState.INVALID_RECURSION, "a recursive reference to " + title() + " " + rule);
        }

        private String title() {
            return "WITH query \"" + table.name().text() + "\"";
        }
    }
}
