package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** The conversions among the six kinds of number. */
final class NumberCasts {
    /** The decimal digits that survive a trip through each kind of float. */
    private static final MathContext REAL_DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);

    private static final MathContext DOUBLE_DIGITS = new MathContext(15, RoundingMode.HALF_EVEN);

    private NumberCasts() {}

    static Cast between(TypeKind from, TypeKind to) {
        if (from == to || (to.isInteger() && from.widensTo(to))) {
            return Cast.IDENTITY;
        }
        return Cast.immutable(
                switch (to) {
                    case NUMERIC -> (value, _) -> toNumeric((Number) value);
                    case REAL -> (value, _) -> toReal((Number) value);
                    case DOUBLE -> (value, _) -> toDouble((Number) value);
                    default -> (value, _) -> toInteger((Number) value, to);
                });
    }

    /** A numeric's half is rounded away from zero, and a float's to the even neighbour. */
    private static Long toInteger(Number value, TypeKind kind) {
        if (value instanceof Long integer) {
            Numbers.checkRange(integer, kind);
            return integer;
        }
        if (value instanceof BigDecimal decimal) {
            try {
                return Numbers.checkRange(
                        decimal.setScale(0, RoundingMode.HALF_UP).longValueExact(), kind);
            } catch (ArithmeticException _) {
                throw Numbers.outOfRange(kind);
            }
        }
        double rounded = Math.rint(value.doubleValue());
        if (rounded >= -0x1p63 && rounded < 0x1p63) {
            return Numbers.checkRange((long) rounded, kind);
        }
        throw Numbers.outOfRange(kind);
    }

    private static BigDecimal toNumeric(Number value) {
        if (value instanceof Long integer) {
            return BigDecimal.valueOf(integer);
        }
        if (!Double.isFinite(value.doubleValue())) {
            throw Numbers.notFinite();
        }
        MathContext digits = value instanceof Float ? REAL_DIGITS : DOUBLE_DIGITS;
        return Numbers.checked(new BigDecimal(value.doubleValue(), digits).stripTrailingZeros());
    }

    private static float toReal(Number value) {
        float real = value.floatValue();
        if (value instanceof BigDecimal decimal) {
            checkFloat(decimal, real, TypeKind.REAL);
        } else if (Float.isInfinite(real) && Double.isFinite(value.doubleValue())) {
            throw new SqlException(SqlState.NUMERIC_OUT_OF_RANGE, "value out of range: overflow");
        } else if (real == 0 && value.doubleValue() != 0) {
            throw new SqlException(SqlState.NUMERIC_OUT_OF_RANGE, "value out of range: underflow");
        }
        return real;
    }

    private static double toDouble(Number value) {
        double result = value.doubleValue();
        if (value instanceof BigDecimal decimal) {
            checkFloat(decimal, result, TypeKind.DOUBLE);
        }
        return result;
    }

    private static void checkFloat(BigDecimal exact, double rounded, TypeKind kind) {
        if (Double.isInfinite(rounded) || (rounded == 0 && exact.signum() != 0)) {
            throw FloatText.outOfRange(exact.toPlainString(), kind);
        }
    }
}
