package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.IntervalUnit;
import io.thermocline.sql.type.SqlType;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** What {@code extract} takes from a date, time or interval. Those up to a millennium are also units to truncate to. */
enum DateField {
    MICROSECOND,
    MILLISECOND,
    SECOND,
    MINUTE,
    HOUR,
    DAY,
    WEEK,
    MONTH,
    QUARTER,
    YEAR,
    DECADE,
    CENTURY,
    MILLENNIUM,
    TIMEZONE,
    TIMEZONE_HOUR,
    TIMEZONE_MINUTE,
    DOW,
    ISODOW,
    DOY,
    ISOYEAR,
    JULIAN,
    EPOCH;

    private static final Map<String, DateField> NAMED =
            new HashMap<>(Map.of("qtr", QUARTER, "j", JULIAN, "jd", JULIAN));

    static {
        for (DateField field : values()) {
            NAMED.put(field.toString(), field);
        }
    }

    /** Takes every spelling that an interval's literal does. {@code type} is for the error. */
    static DateField named(String name, SqlType type) {
        String lower = name.toLowerCase(Locale.ROOT);
        IntervalUnit unit = IntervalUnit.named(lower);
        DateField field = unit != null ? valueOf(unit.name()) : NAMED.get(lower);
        if (field == null) {
            throw unrecognized(lower, type);
        }
        return field;
    }

    /** Whether it is an hour or less. */
    boolean isOfClock() {
        return compareTo(HOUR) <= 0;
    }

    /** Whether it never goes down as time goes on, and so is infinite for an infinite date. */
    boolean grows() {
        return switch (this) {
            case YEAR, DECADE, CENTURY, MILLENNIUM, ISOYEAR, JULIAN, EPOCH -> true;
            default -> false;
        };
    }

    SqlException unsupportedFor(SqlType type) {
        return new SqlException(SqlState.FEATURE_NOT_SUPPORTED, "unit \"" + this + "\" not supported for type " + type);
    }

    /** The error for truncating to a field that is no unit. */
    SqlException noUnitOf(SqlType type) {
        return compareTo(DOW) < 0 ? unsupportedFor(type) : unrecognized(toString(), type);
    }

    private static SqlException unrecognized(String name, SqlType type) {
        return Errors.invalid("unit \"" + name + "\" not recognized for type " + type);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
