package io.thermocline.sql.type;

import java.util.Locale;

/** The fields that an interval type is restricted to. The codes are stored. */
enum IntervalFields {
    ALL(SqlType.NONE, IntervalUnit.SECOND),
    YEAR(1, IntervalUnit.YEAR),
    MONTH(2, IntervalUnit.MONTH),
    DAY(3, IntervalUnit.DAY),
    HOUR(4, IntervalUnit.HOUR),
    MINUTE(5, IntervalUnit.MINUTE),
    SECOND(6, IntervalUnit.SECOND),
    YEAR_TO_MONTH(7, IntervalUnit.MONTH),
    DAY_TO_HOUR(8, IntervalUnit.HOUR),
    DAY_TO_MINUTE(9, IntervalUnit.MINUTE),
    DAY_TO_SECOND(10, IntervalUnit.SECOND),
    HOUR_TO_MINUTE(11, IntervalUnit.MINUTE),
    HOUR_TO_SECOND(12, IntervalUnit.SECOND),
    MINUTE_TO_SECOND(13, IntervalUnit.SECOND);

    final int code;

    /** The unit of a number that names none. Smaller units are cut off, but for the fraction of a second. */
    final IntervalUnit last;

    IntervalFields(int code, IntervalUnit last) {
        this.code = code;
        this.last = last;
    }

    static IntervalFields of(SqlType type) {
        for (IntervalFields fields : values()) {
            if (fields.code == type.scale()) {
                return fields;
            }
        }
        throw new IllegalArgumentException("no interval fields have the code " + type.scale());
    }

    /** What follows "interval" in the type's name. */
    String suffix() {
        return this == ALL ? "" : " " + name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    Interval truncate(Interval value) {
        return switch (last) {
            case YEAR -> new Interval(value.months() - value.months() % 12, 0, 0);
            case MONTH -> new Interval(value.months(), 0, 0);
            case DAY -> new Interval(value.months(), value.days(), 0);
            case HOUR, MINUTE ->
                new Interval(value.months(), value.days(), value.micros() - value.micros() % last.size);
            default -> value;
        };
    }
}
