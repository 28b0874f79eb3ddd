package io.thermocline.sql.type;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The units that an interval can be written in. */
public enum IntervalUnit {
    MICROSECOND(1, "us usec usecs usecond useconds microsecond microseconds"),
    MILLISECOND(1000, "ms msec msecs msecond mseconds millisecond milliseconds"),
    SECOND(DateTimes.MICROS_PER_SECOND, "s sec secs second seconds"),
    MINUTE(DateTimes.MICROS_PER_MINUTE, "m min mins minute minutes"),
    HOUR(DateTimes.MICROS_PER_HOUR, "h hr hrs hour hours"),
    DAY(1, "d day days"),
    WEEK(7, "w week weeks"),
    MONTH(1, "mon mons month months"),
    YEAR(12, "y yr yrs year years"),
    DECADE(120, "dec decs decade decades"),
    CENTURY(1200, "c cent century centuries"),
    MILLENNIUM(12_000, "mil mils millennium millennia millenniums");

    private static final Map<String, IntervalUnit> NAMED = new HashMap<>();

    static {
        for (IntervalUnit unit : values()) {
            for (String name : unit.names.split(" ", -1)) {
                NAMED.put(name, unit);
            }
        }
    }

    /** In microseconds up to an hour, in days up to a week, and then in months. */
    final long size;

    private final String names;

    IntervalUnit(long size, String names) {
        this.size = size;
        this.names = names;
    }

    /** The name must be in lower case. */
    public static @Nullable IntervalUnit named(String name) {
        return NAMED.get(name);
    }
}
