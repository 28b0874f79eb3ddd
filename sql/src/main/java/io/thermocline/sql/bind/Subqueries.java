package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Not;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.Subquery;
import io.thermocline.sql.operator.JoinKind;
import io.thermocline.sql.plan.InnerQuery;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.plan.Slots;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Binds the queries inside expressions. */
final class Subqueries {
    /** Further ones in the same clause would hardly drive the join, and stay subqueries. */
    private static final int MAX_JOINED = 8;

    private final Scope scope;
    private final Compilation compilation;

    Subqueries(Scope scope) {
        this.scope = scope;
        this.compilation = scope.compilation;
    }

    Expr exists(Query query) {
        return register(Subquery.Kind.EXISTS, SqlType.BOOLEAN, bind(query).node(), List.of());
    }

    Expr scalar(Query query) {
        Selection rows = single(query);
        return register(Subquery.Kind.SCALAR, rows.values().getFirst().type(), rows.node(), outputs(rows));
    }

    Expr array(Query query) {
        Selection rows = single(query);
        SqlType element = rows.values().getFirst().type();
        if (element.kind() == TypeKind.ARRAY) {
            throw SqlException.unsupported("an array of more than one dimension");
        }
        return register(Subquery.Kind.ARRAY, SqlType.arrayOf(element), rows.node(), outputs(rows));
    }

    /** The fields of a subquery's one row. Each runs the query for itself, so that must be repeatable. */
    List<Expr> row(Query query) {
        Selection rows = bind(query).inSlots(compilation);
        if (rows.fields().size() > 1 && compilation.slots.isUnrepeatable(rows.node())) {
            throw SqlException.unsupported("a subquery of several columns that is volatile or locks rows")
                    .at(query.position());
        }
        return outputs(rows).stream()
                .map(column -> register(Subquery.Kind.SCALAR, column.type(), rows.node(), List.of(column)))
                .toList();
    }

    Expr quantified(Term.QuantifiedQuery term) {
        List<Expr> operands = new ArrayList<>(new Predicates(scope).row(term.operand()));
        Selection rows = bind(term.query()).inSlots(compilation);
        List<Slot> outputs = outputs(rows);
        if (outputs.size() != operands.size()) {
            throw new SqlException(
                    SqlState.SYNTAX_ERROR,
                    "subquery has too " + (outputs.size() < operands.size() ? "few" : "many") + " columns");
        }
        List<Slot> given = new ArrayList<>();
        for (int i = 0; i < operands.size(); i++) {
            if (Coercions.isUntyped(operands.get(i))) {
                operands.set(
                        i,
                        compilation.coercions.implicit(
                                operands.get(i), outputs.get(i).type().bare()));
            }
            given.add(compilation.slots.add(operands.get(i).type(), "operand"));
        }
        Expr written = Predicates.requireBoolean(new Operators(compilation.coercions)
                .applyToRows(term.symbol(), List.copyOf(given), List.copyOf(outputs)));
        Expr test = term.all() ? Predicates.negated(written) : written;
        List<Comparison> equalities = Junction.conjuncts(test).stream()
                .flatMap(part -> part instanceof Comparison comparison && comparison.test() == Comparison.Test.EQUAL
                        ? Stream.of(comparison)
                        : Stream.empty())
                .toList();
        boolean hashable = equalities.size() == Junction.conjuncts(test).size();
        Subquery any = expression(Subquery.Kind.ANY, SqlType.BOOLEAN, rows.node(), operands);
        compilation.subqueries.add(
                new InnerQuery(any, rows.node(), outputs, given, test, hashable ? equalities : List.of()));
        return term.all() ? Not.of(any) : any;
    }

    /** Filters rows. An {@code IN} of a query that stands by itself becomes a join, which either side may drive. */
    static Node filter(Compilation compilation, Node input, Expr condition) {
        Node node = input;
        int joined = 0;
        List<Expr> others = new ArrayList<>();
        for (Expr conjunct : Junction.conjuncts(condition)) {
            InnerQuery query = conjunct instanceof Subquery any ? compilation.subqueries.get(any.id()) : null;
            if (query != null && joined < MAX_JOINED && canJoin(query, input, compilation.slots)) {
                Subquery in = (Subquery) conjunct;
                List<Expr> keys =
                        query.equalities().stream().map(Comparison::right).toList();
                Expr equal = Exprs.replace(query.test(), part -> {
                    int operand = query.operands().indexOf(part);
                    return operand < 0 ? null : in.operands().get(operand);
                });
                node = new Node.Join(JoinKind.INNER, node, new Node.Distinct(query.node(), keys, false), equal);
                compilation.subqueries.set(in.id(), null);
                joined++;
            } else {
                others.add(conjunct);
            }
        }
        return others.isEmpty() ? node : new Node.Filter(node, Junction.and(others));
    }

    private static boolean canJoin(InnerQuery query, Node rows, Slots slots) {
        Subquery in = query.expression();
        return !query.equalities().isEmpty()
                && in.outer().isEmpty()
                && !Exprs.isVolatile(in)
                && Exprs.slots(in).stream().anyMatch(slot -> slots.fills(rows, slot));
    }

    private Selection single(Query query) {
        Selection rows = bind(query).inSlots(compilation);
        if (rows.fields().size() != 1) {
            throw new SqlException(SqlState.SYNTAX_ERROR, "subquery must return only one column");
        }
        return rows;
    }

    private Selection bind(Query query) {
        if (!scope.clause.allowsSubqueries()) {
            throw scope.clause.refusal(SqlState.FEATURE_NOT_SUPPORTED, "subqueries");
        }
        return QueryBinder.bind(query, scope);
    }

    private static List<Slot> outputs(Selection rows) {
        return rows.values().stream().map(Slot.class::cast).toList();
    }

    private Expr register(Subquery.Kind kind, SqlType type, Node node, List<Slot> outputs) {
        Subquery subquery = expression(kind, type, node, List.of());
        compilation.subqueries.add(new InnerQuery(subquery, node, outputs, List.of(), Constant.TRUE, List.of()));
        return subquery;
    }

    /** As in PostgreSQL, a subquery that reads nothing of its outer row runs once, even if it is volatile. */
    private Subquery expression(Subquery.Kind kind, SqlType type, Node node, List<Expr> operands) {
        List<Slot> outer = compilation.slots.outerOf(node, List.of());
        boolean isVolatile = !outer.isEmpty() && compilation.slots.isUnrepeatable(node);
        compilation.slots.noteSubquery(compilation.subqueries.size(), node);
        return new Subquery(compilation.subqueries.size(), kind, type, operands, outer, isVolatile);
    }
}
