package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.operator.FunctionScan;
import io.thermocline.sql.operator.JoinKind;
import io.thermocline.sql.operator.NestedLoop;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.QueryBody;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds one {@code SELECT}, and stacks its clauses in the order in which SQL evaluates them. */
final class SelectBinder {
    private final Query query;
    private final QueryBody.Select select;
    private final Scope scope;
    private final Compilation compilation;

    private SelectBinder(Query query, QueryBody.Select select, Scope scope) {
        this.query = query;
        this.select = select;
        this.scope = scope;
        this.compilation = scope.compilation;
    }

    /** {@code query} has the clauses that follow the select. */
    static Selection bind(Query query, QueryBody.Select select, Scope outer) {
        Scope scope = outer.inner();
        SelectBinder binder = new SelectBinder(query, select, scope);
        Node from = new FromBinder(scope).bind(null, select.from());
        Expr where = scope.condition(Clause.WHERE, select.where(), "WHERE");
        return binder.over(Subqueries.filter(scope.compilation, from, where));
    }

    /** Applies a query's last clauses to the columns that a scope sees: those of a set operation, say. */
    static Selection finish(Query query, Node rows, Scope scope) {
        QueryBody.Item all = new QueryBody.Item(new Term.Star(null, query.position()), null);
        QueryBody.Select select = new QueryBody.Select(
                false, List.of(), List.of(all), List.of(), null, List.of(), null, List.of(), query.position());
        return new SelectBinder(query, select, scope).over(rows);
    }

    private Selection over(Node rows) {
        SelectList list = new SelectList(select.items(), scope);
        scope.clause = Clause.GROUP_BY;
        for (Term key : select.groupBy()) {
            for (Term field : key instanceof Term.Row row ? row.fields() : List.of(key)) {
                scope.grouping.addKey(list.key(field, "GROUP BY", false));
            }
        }
        select.windows().forEach(scope.windows::define);
        scope.clause = Clause.SELECT;
        list.fields();
        Expr having = scope.condition(Clause.HAVING, select.having(), "HAVING");
        List<SortKey> order = new ArrayList<>();
        for (Query.Order key : query.order()) {
            order.add(new SortKey(list.key(key.term(), "ORDER BY", true), key.descending(), key.nullsFirst()));
        }
        List<Expr> distinct = distinctKeys(list, order);

        boolean grouped = scope.grouping.isNeeded()
                || select.having() != null
                || !select.groupBy().isEmpty();
        UnaryOperator<Expr> rewrite = grouped ? value -> scope.grouping.requireOfGroup(value, rows) : value -> value;
        List<Field> fields = list.fields();
        for (int i = 0; i < fields.size(); i++) {
            Field field = fields.get(i);
            fields.set(i, field.withValue(TermBinder.at(list.term(i), () -> rewrite.apply(field.value()))));
        }
        order.replaceAll(key -> key.on(rewrite.apply(key.value())));
        distinct.replaceAll(rewrite);
        Expr groupFilter = rewrite.apply(having);
        UnaryOperator<Node> windows = scope.windows.rewritten(rewrite);
        List<FunctionScan.Source> setCalls = scope.setCalls.stream()
                .map(call -> new FunctionScan.Source(
                        call.function(), call.arguments().stream().map(rewrite).toList(), call.outputs()))
                .toList();

        Node node = grouped ? new Node.Filter(scope.grouping.over(rows), groupFilter) : rows;
        return arranged(multiplied(windows.apply(node), setCalls), fields, distinct, order, lockable(grouped));
    }

    /** Checks the keys of {@code DISTINCT} against the order, and for {@code DISTINCT ON} adds them to it. */
    private List<Expr> distinctKeys(SelectList list, List<SortKey> order) {
        List<Expr> keys = new ArrayList<>();
        if (!select.distinctOn().isEmpty()) {
            select.distinctOn().forEach(term -> keys.add(list.key(term, "DISTINCT ON", true)));
            List<Expr> leading =
                    order.stream().map(SortKey::value).takeWhile(keys::contains).toList();
            if (leading.size() < order.size() && !leading.containsAll(keys)) {
                throw new SqlException(
                                SqlState.INVALID_COLUMN_REFERENCE,
                                "SELECT DISTINCT ON expressions must match initial ORDER BY expressions")
                        .at(select.distinctOn().getFirst().position());
            }
            keys.stream().filter(key -> !leading.contains(key)).forEach(key -> order.add(SortKey.ascending(key)));
        } else if (select.distinct()) {
            IntStream.range(0, list.size()).forEach(i -> keys.add(list.key(i)));
            for (int i = 0; i < order.size(); i++) {
                if (!keys.contains(order.get(i).value())) {
                    throw new SqlException(
                                    SqlState.INVALID_COLUMN_REFERENCE,
                                    "for SELECT DISTINCT, ORDER BY expressions must appear in select list")
                            .at(query.order().get(i).term().position());
                }
            }
        }
        return keys;
    }

    private static Node multiplied(Node input, List<FunctionScan.Source> calls) {
        if (calls.isEmpty()) {
            return input;
        }
        return new Node.Effect(
                input,
                calls.stream().flatMap(call -> call.arguments().stream()).toList(),
                calls.stream().flatMap(call -> call.outputs().stream()).toList(),
                (plan, _) ->
                        new NestedLoop(JoinKind.INNER, plan, new FunctionScan(calls, null), Constant.TRUE, List.of()));
    }

    private Lockable lockable(boolean grouped) {
        if (grouped) {
            return Lockable.notWith("GROUP BY or aggregate functions");
        }
        if (select.distinct() || !select.distinctOn().isEmpty()) {
            return Lockable.notWith("DISTINCT");
        }
        if (scope.windows.isNeeded() || !scope.setCalls.isEmpty()) {
            return Lockable.notWith("window functions or set-returning functions");
        }
        return scope.visible.lockable();
    }

    /** Drops duplicates, sorts, locks and limits. What is no key is computed last, for only the rows that are left. */
    private Selection arranged(
            Node rows, List<Field> fields, List<Expr> distinct, List<SortKey> order, Lockable lockable) {
        Keys.Computed keys = new Keys.Computed(compilation.slots);
        distinct.replaceAll(keys::slotFor);
        order.replaceAll(key -> key.on(keys.slotFor(key.value())));
        fields.replaceAll(field -> field.withValue(keys.reuse(field.value())));
        Node node = keys.over(rows);
        if (select.distinct() && select.distinctOn().isEmpty()) {
            node = new Node.Distinct(node, distinct, false);
        }
        if (!order.isEmpty()) {
            node = new Node.Sort(node, order);
        }
        if (!select.distinctOn().isEmpty()) {
            node = new Node.Distinct(node, distinct, true);
        }
        node = RowLocking.apply(node, query.locking(), lockable, scope);
        if (query.limit() != null || query.offset() != null) {
            List<SortKey> ties =
                    query.withTies() ? order.subList(0, query.order().size()) : List.of();
            node = new Node.Limit(node, count(query.offset(), "OFFSET"), count(query.limit(), "LIMIT"), ties);
        }
        return new Selection(node, fields, lockable);
    }

    private @Nullable Expr count(@Nullable Term term, String clause) {
        if (term == null) {
            return null;
        }
        Expr count = scope.bind(Clause.LIMIT, term);
        return TermBinder.at(term, () -> {
            scope.requireRowIndependent(count, clause);
            return compilation.coercions.argument(count, SqlType.BIGINT, clause);
        });
    }
}
