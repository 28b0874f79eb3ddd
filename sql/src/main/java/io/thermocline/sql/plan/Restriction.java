package io.thermocline.sql.plan;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Call;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Convert;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.InSet;
import io.thermocline.sql.expression.IsNull;
import io.thermocline.sql.expression.Not;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.Body;
import io.thermocline.sql.function.Functions;
import io.thermocline.sql.function.LikePattern;
import io.thermocline.sql.function.Routine;
import io.thermocline.sql.table.KeyRange;
import io.thermocline.sql.type.Cast;
import io.thermocline.sql.type.Casts;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.TypeKind;
import io.thermocline.sql.type.Volatility;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a condition says about one column, in a form that an index can use.
 *
 * @param exact the rows that the index then gives need not be tested again
 */
record Restriction(Expr condition, int slot, Kind kind, Expr value, boolean inclusive, boolean exact) {
    enum Kind {
        EQUAL,
        NULL,
        /** The value is an {@link InSet}. */
        ANY_OF,
        LOW,
        HIGH
    }

    /** More than any zone's clock has ever jumped. */
    private static final String CLOCK_JUMP = "25 hours";

    /** The restrictions on the slots {@code own} by values that are known before the scan starts. */
    static List<Restriction> of(Expr condition, BitSet own) {
        List<Restriction> found = new ArrayList<>();
        switch (condition) {
            case Comparison comparison -> {
                compare(condition, comparison, own, found);
                compare(condition, comparison.mirrored(), own, found);
            }
            case Slot flag -> compare(flag, Comparison.of(Comparison.Test.EQUAL, flag, Constant.TRUE), own, found);
            case Not(Slot flag) ->
                compare(condition, Comparison.of(Comparison.Test.EQUAL, flag, Constant.FALSE), own, found);
            case IsNull(Slot slot) -> found.add(new Restriction(condition, slot.index(), Kind.NULL, slot, true, true));
            case Not(IsNull(Slot slot)) ->
                found.add(new Restriction(
                        condition, slot.index(), Kind.LOW, new Constant(KeyRange.UNBOUNDED, slot.type()), true, true));
            case InSet in
            when Exprs.unwrapped(in.operand()) instanceof Slot slot ->
                found.add(new Restriction(condition, slot.index(), Kind.ANY_OF, in, true, true));
            case Call like when like.routine().name().equals("~~") -> prefix(like, own, found);
            default -> {}
        }
        return found;
    }

    private static boolean isKnown(Expr value, BitSet own) {
        return !Exprs.slots(value).intersects(own) && !Exprs.isVolatile(value);
    }

    private static void compare(Expr condition, Comparison comparison, BitSet own, List<Restriction> found) {
        Comparison.Test test = comparison.test();
        Kind kind = switch (test) {
            case EQUAL -> Kind.EQUAL;
            case LESS, AT_MOST -> Kind.HIGH;
            case GREATER, AT_LEAST -> Kind.LOW;
            case NOT_EQUAL, DISTINCT -> null;
        };
        if (kind == null || !isKnown(comparison.right(), own)) {
            return;
        }
        Expr column = Exprs.unwrapped(comparison.left());
        if (column instanceof Slot slot) {
            boolean inclusive = test != Comparison.Test.LESS && test != Comparison.Test.GREATER;
            found.add(new Restriction(condition, slot.index(), kind, comparison.right(), inclusive, true));
        } else if (column instanceof Convert(Slot slot, SqlType wide, Cast _) && keepsOrder(slot.type(), wide)) {
            boolean jumps = slot.type().kind() == TypeKind.TIMESTAMP;
            for (Kind side : jumps && kind == Kind.EQUAL ? List.of(Kind.LOW, Kind.HIGH) : List.of(kind)) {
                Expr near = narrowed(comparison.right(), slot.type().bare(), side);
                found.add(new Restriction(condition, slot.index(), side, near, true, false));
            }
        }
    }

    private static boolean keepsOrder(SqlType column, SqlType wide) {
        return wide.equals(wide.bare())
                && switch (column.kind()) {
                    case SMALLINT, INTEGER -> wide.kind() == TypeKind.NUMERIC || wide.kind() == TypeKind.DOUBLE;
                    case BIGINT -> wide.kind() == TypeKind.NUMERIC;
                    case REAL -> wide.kind() == TypeKind.DOUBLE;
                    case DATE -> wide.kind() == TypeKind.TIMESTAMP;
                    case TIMESTAMP -> wide.kind() == TypeKind.TIMESTAMPTZ;
                    default -> false;
                };
    }

    /** A value of the column's type next to one of a wider type. As an inclusive bound, either neighbour will do. */
    private static Expr narrowed(Expr value, SqlType type, Kind side) {
        Cast cast = requireNonNull(Casts.find(value.type(), type, Coercion.EXPLICIT));
        Body.@Nullable Binary slack = type.kind() == TypeKind.TIMESTAMP
                ? (Body.Binary) Functions.operator(side == Kind.LOW ? "-" : "+", List.of(type, SqlType.INTERVAL))
                        .body()
                : null;
        return bound(value, type, (arguments, environment) -> {
            try {
                Object near = cast.conversion().apply(requireNonNull(arguments[0]), environment);
                return slack == null
                        ? near
                        : slack.apply(near, TextForm.parse(SqlType.INTERVAL, CLOCK_JUMP, environment), environment);
            } catch (SqlException outOfRange) {
                return side == Kind.EQUAL ? null : KeyRange.UNBOUNDED;
            }
        });
    }

    private static void prefix(Call like, BitSet own, List<Restriction> found) {
        Expr pattern = like.operands().getLast();
        if (!(Exprs.unwrapped(like.operands().getFirst()) instanceof Slot slot)
                || !Exprs.sortAlike(slot.type(), SqlType.TEXT)
                || !isKnown(pattern, own)
                || (pattern instanceof Constant(String text, SqlType _)
                        && LikePattern.literalPrefix(text).isEmpty())) {
            return;
        }
        Expr low = bound(pattern, SqlType.TEXT, (arguments, _) -> prefixOf(arguments[0]));
        Expr high = bound(pattern, SqlType.TEXT, (arguments, _) -> successor(prefixOf(arguments[0])));
        found.add(new Restriction(like, slot.index(), Kind.LOW, low, true, false));
        found.add(new Restriction(like, slot.index(), Kind.HIGH, high, false, false));
    }

    private static String prefixOf(@Nullable Object pattern) {
        return LikePattern.literalPrefix((String) requireNonNull(pattern));
    }

    /** A text above all that start with the prefix. */
    private static Object successor(String prefix) {
        for (int end = prefix.length() - 1; end >= 0; end--) {
            if (prefix.charAt(end) < Character.MIN_SURROGATE - 1) {
                return prefix.substring(0, end) + (char) (prefix.charAt(end) + 1);
            }
        }
        return KeyRange.UNBOUNDED;
    }

    private static Expr bound(Expr value, SqlType type, Body.General body) {
        return new Call(
                new Routine("bound", List.of(value.type()), type, Volatility.STABLE, true, body), List.of(value));
    }
}
