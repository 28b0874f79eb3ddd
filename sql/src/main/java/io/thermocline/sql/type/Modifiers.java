package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;

/** Fits values to the length, precision or scale that their type declares. */
final class Modifiers {
    private Modifiers() {}

    /** Whether every value of {@code from} is known to fit {@code to} unchanged, so that widening a column is free. */
    static boolean holdsAll(SqlType to, SqlType from) {
        boolean sameScale = from.kind() == to.kind() && from.scale() == to.scale();
        boolean pads = to.kind() == TypeKind.CHAR;
        return sameScale && !pads && from.precision() != SqlType.NONE && from.precision() <= to.precision();
    }

    /** An explicit cast cuts a text that is too long; the others refuse it, unless the excess is blank. */
    static Cast fit(SqlType type, Coercion coercion) {
        if (type.kind() == TypeKind.ARRAY) {
            return fit(type.requireElement(), coercion).ofElements();
        }
        if (type.precision() == SqlType.NONE && type.scale() == SqlType.NONE) {
            return Cast.IDENTITY;
        }
        int digits = type.precision();
        return Cast.immutable(
                switch (type.kind()) {
                    case NUMERIC -> (value, _) -> numeric((BigDecimal) value, digits, type.scale());
                    case CHAR, VARCHAR -> (value, _) -> text((String) value, type, coercion == Coercion.EXPLICIT);
                    case TIME -> (value, _) -> DateTimes.timeOf(round(DateTimes.toMicros((LocalTime) value), digits));
                    case TIMESTAMP ->
                        (value, _) -> DateTimes.isInfinite(value)
                                ? value
                                : DateTimes.checked(DateTimes.timestampOf(
                                        round(DateTimes.toMicros((LocalDateTime) value), digits)));
                    case TIMESTAMPTZ ->
                        (value, _) -> DateTimes.isInfinite(value)
                                ? value
                                : DateTimes.checked(
                                        DateTimes.instantOf(round(DateTimes.toMicros((Instant) value), digits)));
                    case INTERVAL -> {
                        IntervalFields fields = IntervalFields.of(type);
                        yield (value, _) -> interval(fields.truncate((Interval) value), digits);
                    }
                    default -> throw new IllegalArgumentException(type.kind() + " takes no modifiers");
                });
    }

    private static BigDecimal numeric(BigDecimal value, int precision, int scale) {
        BigDecimal rounded = value.setScale(scale, RoundingMode.HALF_UP);
        if (rounded.precision() > precision) {
            String bound = precision == scale ? "1" : "10^" + (precision - scale);
            throw new SqlException(SqlState.NUMERIC_OUT_OF_RANGE, "numeric field overflow")
                    .withDetail("A field with precision " + precision + ", scale " + scale
                            + " must round to an absolute value less than " + bound + ".");
        }
        return scale < 0 ? rounded.setScale(0, RoundingMode.UNNECESSARY) : rounded;
    }

    private static String text(String value, SqlType type, boolean cut) {
        int missing = type.precision() - value.codePointCount(0, value.length());
        if (missing >= 0) {
            return missing > 0 && type.kind() == TypeKind.CHAR ? value + " ".repeat(missing) : value;
        }
        int end = value.offsetByCodePoints(0, type.precision());
        if (!cut && Texts.lengthWithoutBlanks(value) > end) {
            throw new SqlException(SqlState.STRING_TOO_LONG, "value too long for type " + type);
        }
        return value.substring(0, end);
    }

    private static Interval interval(Interval value, int digits) {
        try {
            return digits == SqlType.NONE
                    ? value
                    : new Interval(value.months(), value.days(), round(value.micros(), digits));
        } catch (ArithmeticException _) {
            throw DateTimes.outOfRange("interval");
        }
    }

    /** Rounds to so many digits of a second, with halves away from zero. */
    private static long round(long micros, int digits) {
        long unit = DateTimes.MICROS_PER_SECOND / Numbers.powerOfTen(digits);
        return Math.addExact(micros, Long.signum(micros) * (unit / 2)) / unit * unit;
    }
}
