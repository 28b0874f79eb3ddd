package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Call;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Convert;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Let;
import io.thermocline.sql.expression.Parameter;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.Functions;
import io.thermocline.sql.function.Routine;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.Types;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Applies operators to bound operands, single values or rows. */
record Operators(Coercions coercions) {
    Expr apply(String symbol, List<Expr> operands) {
        Comparison.Test test = operands.size() == 2 ? Comparison.Test.of(symbol) : null;
        return test != null
                ? compare(test, operands.getFirst(), operands.getLast())
                : call(Functions.operator(symbol, Coercions.typesOf(operands)), operands);
    }

    Expr call(Routine routine, List<Expr> arguments) {
        return coercions.folded(new Call(routine, coercions.implicit(arguments, routine.parameters())));
    }

    Expr compare(Comparison.Test test, Expr left, Expr right) {
        SqlType type = Types.comparedAs(left.type(), right.type());
        if (type == null) {
            throw new SqlException(
                            SqlState.UNDEFINED_FUNCTION,
                            "operator does not exist: " + left.type().bare() + " "
                                    + (test == Comparison.Test.DISTINCT ? "=" : test) + " "
                                    + right.type().bare())
                    .withHint("Cast one side to the type of the other.");
        }
        return coercions.folded(Comparison.of(test, comparable(left, type), comparable(right, type)));
    }

    private Expr comparable(Expr value, SqlType type) {
        return Exprs.sortAlike(value.type(), type) ? value : coercions.required(value, type, Coercion.EXPLICIT);
    }

    /** Compares two rows field by field. A single value is a row of one. */
    Expr applyToRows(String symbol, List<Expr> left, List<Expr> right) {
        requireSameWidth(left, right);
        if (left.size() == 1) {
            return apply(symbol, List.of(left.getFirst(), right.getFirst()));
        }
        Comparison.Test test = Comparison.Test.of(symbol);
        if (test == null) {
            throw SqlException.unsupported("the operator " + symbol + " on rows");
        }
        return compareRows(test, left, right);
    }

    Expr compareRows(Comparison.Test test, List<Expr> left, List<Expr> right) {
        requireSameWidth(left, right);
        return switch (test) {
            case EQUAL, NOT_EQUAL, DISTINCT ->
                Junction.of(
                        test == Comparison.Test.EQUAL,
                        IntStream.range(0, left.size())
                                .mapToObj(i -> compare(test, left.get(i), right.get(i)))
                                .toList());
            case LESS, AT_MOST -> lexical(test, Comparison.Test.AT_MOST, Comparison.Test.LESS, left, right);
            case GREATER, AT_LEAST -> lexical(test, Comparison.Test.AT_LEAST, Comparison.Test.GREATER, left, right);
        };
    }

    /** Spells {@code (a, b) > (x, y)} as {@code a >= x AND (a > x OR b > y)}, whose first part an index can serve. */
    private Expr lexical(
            Comparison.Test last, Comparison.Test weak, Comparison.Test strict, List<Expr> left, List<Expr> right) {
        if (left.size() > Parser.MAX_QUERY_NESTING) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX,
                    "rows that are compared for order may have at most " + Parser.MAX_QUERY_NESTING + " fields");
        }
        Expr rest = compare(last, left.getLast(), right.getLast());
        for (int i = left.size() - 2; i >= 0; i--) {
            rest = Junction.and(List.of(
                    compare(weak, left.get(i), right.get(i)),
                    Junction.or(List.of(compare(strict, left.get(i), right.get(i)), rest))));
        }
        return rest;
    }

    private static void requireSameWidth(List<Expr> left, List<Expr> right) {
        if (left.size() != right.size()) {
            throw new SqlException(SqlState.SYNTAX_ERROR, "unequal number of entries in row expressions");
        }
    }

    /** Builds an expression that uses a value several times, and evaluates it once. */
    static Expr sharing(Expr value, UnaryOperator<Expr> body) {
        Expr core = value instanceof Convert cast ? cast.operand() : value;
        return core instanceof Slot || core instanceof Constant || core instanceof Parameter
                ? body.apply(value)
                : new Let(value, body.apply(new Let.Subject(value.type())));
    }
}
