package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.ArrayOf;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.InSet;
import io.thermocline.sql.expression.IsNull;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Let;
import io.thermocline.sql.expression.Not;
import io.thermocline.sql.expression.Quantified;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import io.thermocline.sql.type.Types;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Binds comparisons, {@code BETWEEN}, {@code IN} and their kin, in the forms that the planner can use. */
final class Predicates {
    /** In a longer list of rows, lookups by every combination of the columns' values would outnumber the rows by far. */
    private static final int MAX_ROWS_TO_COMBINE = 30;

    private final Scope scope;
    private final Coercions coercions;
    private final Operators operators;

    Predicates(Scope scope) {
        this.scope = scope;
        this.coercions = scope.compilation.coercions;
        this.operators = new Operators(coercions);
    }

    /** The opposite of a condition, with the negation moved inward as far as that shows a range. */
    static Expr negated(Expr condition) {
        if (condition instanceof Junction(boolean all, List<Expr> operands)) {
            return Junction.of(!all, operands.stream().map(Predicates::negated).toList());
        }
        if (!(condition instanceof Comparison comparison)) {
            return Not.of(condition);
        }
        Comparison.Test opposite = switch (comparison.test()) {
            case EQUAL -> Comparison.Test.NOT_EQUAL;
            case NOT_EQUAL -> Comparison.Test.EQUAL;
            case LESS -> Comparison.Test.AT_LEAST;
            case AT_MOST -> Comparison.Test.GREATER;
            case GREATER -> Comparison.Test.AT_MOST;
            case AT_LEAST -> Comparison.Test.LESS;
            case DISTINCT -> null;
        };
        return opposite == null ? Not.of(condition) : Comparison.of(opposite, comparison.left(), comparison.right());
    }

    /** The fields of a row, or a value as a row of one. */
    List<Expr> row(Term term) {
        if (term instanceof Term.Row row && row.fields().isEmpty()) {
            throw SqlException.unsupported("a row without fields").at(row.position());
        }
        return term instanceof Term.Row row ? scope.terms.bind(row.fields()) : List.of(scope.terms.bind(term));
    }

    /** As {@link #row}, but opposite a row a subquery may have several columns. */
    private List<Expr> row(Term term, Term opposite) {
        return term instanceof Term.Subquery subquery && opposite instanceof Term.Row
                ? new Subqueries(scope).row(subquery.query())
                : row(term);
    }

    Expr compare(String symbol, Term left, Term right) {
        return operators.applyToRows(symbol, row(left, right), row(right, left));
    }

    Expr isDistinct(Term.IsDistinct test) {
        return operators.compareRows(
                Comparison.Test.DISTINCT, row(test.left(), test.right()), row(test.right(), test.left()));
    }

    Expr isNull(Term.IsNull test) {
        return Junction.and(row(test.operand()).stream()
                .map(field -> coercions.folded(new IsNull(field)))
                .map(isNull -> test.negated() ? Not.of(isNull) : isNull)
                .toList());
    }

    Expr between(Term.Between between) {
        List<Expr> operand = row(between.operand());
        List<Expr> low = row(between.low());
        List<Expr> high = row(between.high());
        return sharing(
                operand,
                subject -> between.symmetric()
                        ? Junction.or(List.of(within(subject, low, high), within(subject, high, low)))
                        : within(subject, low, high));
    }

    private Expr within(List<Expr> subject, List<Expr> low, List<Expr> high) {
        return Junction.and(List.of(
                operators.compareRows(Comparison.Test.AT_LEAST, subject, low),
                operators.compareRows(Comparison.Test.AT_MOST, subject, high)));
    }

    private static Expr sharing(List<Expr> row, Function<List<Expr>, Expr> body) {
        return row.size() == 1
                ? Operators.sharing(row.getFirst(), subject -> body.apply(List.of(subject)))
                : body.apply(row);
    }

    Expr inList(Term.InList in) {
        List<Expr> operand = row(in.operand());
        List<List<Expr>> rows = new ArrayList<>();
        for (Term value : in.values()) {
            rows.add(row(value));
        }
        Expr whole = operand.size() == 1 ? inSet(operand, rows, 0) : null;
        if (whole != null) {
            return whole;
        }
        List<Expr> conditions = new ArrayList<>();
        int implied = operand.size() == 1 ? 0 : rows.size() <= MAX_ROWS_TO_COMBINE ? operand.size() : 1;
        for (int column = 0; column < implied; column++) {
            Expr set = Exprs.isVolatile(operand.get(column)) ? null : inSet(operand, rows, column);
            if (set != null) {
                conditions.add(set);
            }
        }
        conditions.add(sharing(
                operand,
                subject -> Junction.or(rows.stream()
                        .map(row -> operators.compareRows(Comparison.Test.EQUAL, subject, row))
                        .toList())));
        return Junction.and(conditions);
    }

    /** The test of one column against a sorted set, if its values are fixed and of one type. */
    private @Nullable Expr inSet(List<Expr> operand, List<List<Expr>> rows, int column) {
        Set<SqlType> types =
                new LinkedHashSet<>(List.of(operand.get(column).type().bare()));
        for (List<Expr> row : rows) {
            if (row.size() != operand.size() || !Exprs.isFixed(row.get(column))) {
                return null;
            }
            types.add(row.get(column).type().bare());
        }
        SqlType first = operand.get(column).type();
        if (rows.size() == 1 || types.stream().anyMatch(type -> Types.comparedAs(first, type) == null)) {
            return null;
        }
        SqlType type = Types.common(List.copyOf(types), "IN").bare();
        List<Expr> members = rows.stream()
                .map(row -> coercions.implicit(row.get(column), type))
                .toList();
        return new InSet(
                coercions.implicit(operand.get(column), type),
                coercions.folded(new ArrayOf(members, SqlType.arrayOf(type))));
    }

    Expr quantified(Term.QuantifiedArray test) {
        Expr left = scope.terms.bind(test.operand());
        Expr right = scope.terms.bind(test.array());
        Expr array = Coercions.isUntyped(right)
                ? coercions.implicit(
                        right, SqlType.arrayOf(coercions.settled(left).type().bare()))
                : right;
        if (array.type().kind() != TypeKind.ARRAY) {
            throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "op ANY/ALL (array) requires array on right side");
        }
        SqlType element = array.type().requireElement();
        Expr operand = Coercions.isUntyped(left) ? coercions.implicit(left, element.bare()) : left;
        SqlType common = Types.comparedAs(operand.type(), element);
        if (test.symbol().equals(test.all() ? "<>" : "=") && common != null && Exprs.isFixed(array)) {
            Expr in = new InSet(
                    coercions.required(operand, common, Coercion.EXPLICIT),
                    coercions.required(array, SqlType.arrayOf(common), Coercion.EXPLICIT));
            return test.all() ? Not.of(in) : in;
        }
        Slot slot = scope.compilation.slots.add(operand.type(), operand.toString());
        Expr each = operators.apply(test.symbol(), List.of(slot, new Let.Subject(element)));
        return new Quantified(test.all(), operand, array, slot, requireBoolean(each));
    }

    static Expr requireBoolean(Expr test) {
        if (test.type().kind() != TypeKind.BOOLEAN) {
            throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "the operator of ANY or ALL must yield boolean");
        }
        return test;
    }
}
