package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.operator.ValuesScan;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.QueryBody;
import io.thermocline.sql.syntax.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Binds whole queries: their {@code WITH} clauses, set operations and {@code VALUES}. */
final class QueryBinder {
    private QueryBinder() {}

    static Selection bind(Query query, Scope outer) {
        return outer.compilation.nested(() -> {
            Scope scope = CommonTables.open(query.with(), outer);
            if (query.body() instanceof QueryBody.Select select) {
                return SelectBinder.bind(query, select, scope);
            }
            return finish(query, body(query.body(), scope), scope);
        });
    }

    static boolean hasClauses(Query query) {
        return !query.order().isEmpty()
                || query.limit() != null
                || query.offset() != null
                || !query.locking().isEmpty();
    }

    /** Sorts and limits the rows of a query's body. */
    static Selection finish(Query query, Selection body, Scope outer) {
        if (!hasClauses(query)) {
            return body;
        }
        Selection rows = body.inSlots(outer.compilation);
        Scope scope = outer.inner();
        scope.visible = new Namespace(List.of(), rows.fields(), rows.lockable());
        return SelectBinder.finish(query, rows.node(), scope);
    }

    static Selection body(QueryBody body, Scope scope) {
        try {
            return switch (body) {
                case Query query -> bind(query, scope);
                case QueryBody.Select select ->
                    bind(new Query(Query.With.NONE, select, List.of(), null, null, false, List.of(), 0), scope);
                case QueryBody.Values values -> values(values, scope.inner());
                case QueryBody.SetOperation operation -> {
                    List<Selection> operands = new ArrayList<>();
                    for (QueryBody operand : operation.operands()) {
                        operands.add(body(operand, scope));
                    }
                    yield combine(operation, operands, scope.compilation);
                }
            };
        } catch (SqlException e) {
            throw e.at(body.position());
        }
    }

    private static Selection values(QueryBody.Values values, Scope scope) {
        scope.clause = Clause.VALUES;
        List<List<Expr>> rows = new ArrayList<>();
        for (List<Term> row : values.rows()) {
            rows.add(scope.terms.bind(row));
            requireWidth(row, rows.getFirst().size());
        }
        List<Slot> outputs = unify(rows, i -> "column" + (i + 1), "VALUES", scope.compilation);
        List<Expr> computed = rows.stream()
                .flatMap(List::stream)
                .filter(value -> !(value instanceof Constant))
                .toList();
        Node node = new Node.Leaf(new ValuesScan(outputs, rows), computed, outputs, rows.size());
        return new Selection(node, fieldsOf(outputs), Lockable.NOTHING);
    }

    static void requireWidth(List<Term> row, int width) {
        if (row.size() != width) {
            throw new SqlException(SqlState.SYNTAX_ERROR, "VALUES lists must all be the same length")
                    .at(row.getFirst().position());
        }
    }

    /** Converts each column of the rows to the type that suits it in all, and returns slots of those types. */
    private static List<Slot> unify(
            List<List<Expr>> rows, IntFunction<String> names, String construct, Compilation compilation) {
        List<Slot> outputs = new ArrayList<>();
        for (int i = 0; i < rows.getFirst().size(); i++) {
            int column = i;
            List<Expr> unified = compilation.coercions.unified(
                    rows.stream().map(row -> row.get(column)).toList(), construct);
            for (int row = 0; row < rows.size(); row++) {
                rows.get(row).set(column, unified.get(row));
            }
            outputs.add(compilation.slots.add(unified.getFirst().type(), names.apply(column)));
        }
        return outputs;
    }

    static Selection combine(QueryBody.SetOperation operation, List<Selection> operands, Compilation compilation) {
        if (operation.operator() == QueryBody.SetOperator.UNION) {
            return combined(operation, operands, compilation);
        }
        Selection result = operands.getFirst();
        if (operands.size() > Parser.MAX_QUERY_NESTING) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX,
                    operation.operator() + " may chain at most " + Parser.MAX_QUERY_NESTING + " queries");
        }
        for (Selection next : operands.subList(1, operands.size())) {
            result = combined(operation, List.of(result, next), compilation);
        }
        return result;
    }

    private static Selection combined(
            QueryBody.SetOperation operation, List<Selection> operands, Compilation compilation) {
        String construct = operation.operator().name();
        List<Field> first = operands.getFirst().fields();
        List<List<Expr>> columns = new ArrayList<>();
        for (Selection operand : operands) {
            requireColumns(operand, first.size(), construct);
            columns.add(new ArrayList<>(operand.values()));
        }
        List<Slot> outputs = unify(columns, i -> first.get(i).name(), construct, compilation);
        List<Node.Arm> arms = IntStream.range(0, operands.size())
                .mapToObj(i -> new Node.Arm(operands.get(i).node(), columns.get(i)))
                .toList();
        boolean union = operation.operator() == QueryBody.SetOperator.UNION;
        if (!union || !operation.all()) {
            outputs.forEach(Keys::comparable);
        }
        Node node = union
                ? new Node.Union(arms, outputs)
                : new Node.Difference(
                        operation.operator() == QueryBody.SetOperator.INTERSECT, operation.all(), arms, outputs);
        return new Selection(
                union && !operation.all() ? new Node.Distinct(node, List.copyOf(outputs), false) : node,
                fieldsOf(outputs),
                Lockable.notWith("UNION/INTERSECT/EXCEPT"));
    }

    static void requireColumns(Selection operand, int count, String construct) {
        if (operand.fields().size() != count) {
            throw new SqlException(
                    SqlState.SYNTAX_ERROR, "each " + construct + " query must have the same number of columns");
        }
    }

    static List<Field> fieldsOf(List<Slot> slots) {
        return slots.stream().map(slot -> new Field(slot.name(), slot)).toList();
    }
}
