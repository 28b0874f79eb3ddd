package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.LongStream;

/** The ranges of the exact numbers, and PostgreSQL's rule for the scale of a quotient. */
public final class Numbers {
    /** The most digits that a numeric has before its point. */
    public static final int MAX_WHOLE_DIGITS = 131_072;

    /** The most digits that a numeric has after its point. */
    public static final int MAX_SCALE = 16_383;

    /** Any number of so many digits fits a long. */
    static final int LONG_DIGITS = 18;

    private static final int QUOTIENT_DIGITS = 16;
    private static final int MAX_QUOTIENT_SCALE = 1000;

    /** PostgreSQL computes in base 10,000, and that shows in the scale of its quotients. */
    private static final int GROUP_DIGITS = 4;

    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> power * 10).limit(LONG_DIGITS + 1).toArray();

    private Numbers() {}

    /** Returns the value if it fits that kind of integer; 22003 if not. */
    public static long checkRange(long value, TypeKind kind) {
        if (!fits(value, kind)) {
            throw outOfRange(kind);
        }
        return value;
    }

    static boolean fits(long value, TypeKind kind) {
        return kind == TypeKind.INTEGER ? value == (int) value : kind != TypeKind.SMALLINT || value == (short) value;
    }

    public static SqlException outOfRange(TypeKind kind) {
        return new SqlException(SqlState.NUMERIC_OUT_OF_RANGE, kind.sqlName + " out of range");
    }

    /** Makes a numeric of any decimal: its scale is brought within 0 to {@link #MAX_SCALE}; 22003 if it is too large. */
    public static BigDecimal checked(BigDecimal value) {
        long wholeDigits = (long) value.precision() - value.scale();
        if (value.signum() == 0 || wholeDigits < -MAX_SCALE) {
            return BigDecimal.valueOf(0, Math.clamp(value.scale(), 0, MAX_SCALE));
        }
        if (wholeDigits > MAX_WHOLE_DIGITS) {
            throw overflow();
        }
        if (value.scale() > MAX_SCALE) {
            return checked(value.setScale(MAX_SCALE, RoundingMode.HALF_UP));
        }
        return value.scale() < 0 ? value.setScale(0, RoundingMode.UNNECESSARY) : value;
    }

    public static SqlException overflow() {
        return new SqlException(SqlState.NUMERIC_OUT_OF_RANGE, "value overflows numeric format");
    }

    public static SqlException notFinite() {
        return SqlException.unsupported("NaN or infinity as a numeric").withHint("Use double precision.");
    }

    /** The quotient, to at least 16 significant digits and to the scale of either operand; 22012 for a zero divisor. */
    public static BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
        if (divisor.signum() == 0) {
            throw new SqlException(SqlState.DIVISION_BY_ZERO, "division by zero");
        }
        int weight = weight(dividend) - weight(divisor) - (firstGroup(dividend) <= firstGroup(divisor) ? 1 : 0);
        int scale = Math.max(QUOTIENT_DIGITS - weight * GROUP_DIGITS, Math.max(dividend.scale(), divisor.scale()));
        return checked(dividend.divide(divisor, Math.clamp(scale, 0, MAX_QUOTIENT_SCALE), RoundingMode.HALF_UP));
    }

    /** The power of 10,000 of the first group of digits that is not zero. */
    private static int weight(BigDecimal value) {
        return value.signum() == 0 ? 0 : Math.floorDiv(value.precision() - value.scale() - 1, GROUP_DIGITS);
    }

    private static int firstGroup(BigDecimal value) {
        return Math.abs(value.scaleByPowerOfTen(-weight(value) * GROUP_DIGITS).intValue());
    }

    static long powerOfTen(int exponent) {
        return POWERS_OF_TEN[exponent];
    }

    /** The digits of a numeric that has at most {@link #LONG_DIGITS}, got without making a BigInteger. */
    static long unscaled(BigDecimal value) {
        return value.scaleByPowerOfTen(value.scale()).longValue();
    }
}
