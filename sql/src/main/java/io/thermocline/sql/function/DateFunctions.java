package io.thermocline.sql.function;

import static io.thermocline.sql.type.DateTimes.MICROS_PER_DAY;
import static io.thermocline.sql.type.DateTimes.MICROS_PER_SECOND;

import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.TimeZones;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ages, time zones, overlaps and the tidying of intervals. */
final class DateFunctions {
    private DateFunctions() {}

    static void declare(Library library) {
        library.define(
                "age(timestamp, timestamp) interval", (LocalDateTime a, LocalDateTime b) -> age(a, b, a.isBefore(b)));
        Library zoned = library.stable();
        zoned.define(
                "age(timestamptz, timestamptz) interval", (Instant a, Instant b, Environment e) -> age(a, b, e.zone()));
        zoned.define(
                "age(timestamp) interval",
                (LocalDateTime t, Environment e) ->
                        age(midnight(e), t, midnight(e).isBefore(t)));
        zoned.define(
                "age(timestamptz) interval",
                (Instant t, Environment e) -> age(DateTimes.toInstant(midnight(e), e.zone()), t, e.zone()));

        library.define(
                "timezone(text, timestamptz) timestamp",
                (String zone, Instant t) -> DateTimes.toLocal(t, TimeZones.named(zone)));
        library.define(
                "timezone(text, timestamp) timestamptz",
                (String zone, LocalDateTime t) -> DateTimes.toInstant(t, TimeZones.named(zone)));
        library.define(
                "timezone(interval, timestamptz) timestamp",
                (Interval zone, Instant t) -> DateTimes.toLocal(t, offset(zone)));
        library.define(
                "timezone(interval, timestamp) timestamptz",
                (Interval zone, LocalDateTime t) -> DateTimes.toInstant(t, offset(zone)));

        library.define("justify_hours(interval) interval", Intervals::justifyHours);
        library.define("justify_days(interval) interval", Intervals::justifyDays);
        library.define("justify_interval(interval) interval", Intervals::justify);
        for (String type : List.of("date", "timestamp", "timestamptz", "interval")) {
            library.define("isfinite(" + type + ") boolean", (Object value) -> !DateTimes.isInfinite(value));
        }

        declareOverlaps(library, "time");
        declareOverlaps(library, "timestamp");
        declareOverlaps(zoned, "timestamptz");
    }

    private static void declareOverlaps(Library library, String type) {
        List<String> periods = List.of(type + ", " + type, type + ", interval");
        for (String left : periods) {
            for (String right : periods) {
                library.takingNulls().general("overlaps(" + left + ", " + right + ") boolean", DateFunctions::overlaps);
            }
        }
    }

    private static LocalDateTime midnight(Environment e) {
        return ClockFunctions.today(e).atStartOfDay();
    }

    private static Interval age(Instant a, Instant b, ZoneId zone) {
        return age(DateTimes.toLocal(a, zone), DateTimes.toLocal(b, zone), a.isBefore(b));
    }

    /** Subtracts field by field. A month that is borrowed has as many days as the earlier time's month. */
    private static Interval age(LocalDateTime a, LocalDateTime b, boolean negative) {
        if (DateTimes.isInfinite(a) || DateTimes.isInfinite(b)) {
            throw DateTimes.outOfRange("timestamp");
        }
        if (negative) {
            return Intervals.negate(age(b, a, false));
        }
        long micros = DateTimes.toMicros(a.toLocalTime()) - DateTimes.toMicros(b.toLocalTime());
        long days = a.getDayOfMonth() - b.getDayOfMonth() + Math.floorDiv(micros, MICROS_PER_DAY);
        long months = a.getLong(ChronoField.PROLEPTIC_MONTH) - b.getLong(ChronoField.PROLEPTIC_MONTH);
        int monthLength = b.toLocalDate().lengthOfMonth();
        long borrowed = Math.min(0, Math.floorDiv(days, monthLength));
        return Intervals.of(months + borrowed, days - borrowed * monthLength, Math.floorMod(micros, MICROS_PER_DAY));
    }

    private static ZoneOffset offset(Interval zone) {
        if (zone.months() != 0 || zone.days() != 0) {
            throw Errors.invalid("interval time zone \"" + zone + "\" must not include months or days");
        }
        long seconds = zone.micros() / MICROS_PER_SECOND;
        if (Math.abs(seconds) > ZoneOffset.MAX.getTotalSeconds()) {
            throw Errors.invalid("interval time zone \"" + zone + "\" must be within 18 hours");
        }
        return ZoneOffset.ofTotalSeconds((int) seconds);
    }

    /** A period holds its start but not its end. If only one of its ends is known, that one counts as the start. */
    private record Period(Object start, @Nullable Object end) {}

    private static @Nullable Boolean overlaps(Arguments a) {
        Comparator<Object> order = a.type(0).order();
        Period left = period(a, 0, order);
        Period right = period(a, 2, order);
        if (left == null || right == null) {
            return null;
        }
        int starts = order.compare(left.start(), right.start());
        Period earlier = starts < 0 ? left : right;
        Period later = starts < 0 ? right : left;
        if (starts != 0 && earlier.end() != null && order.compare(later.start(), earlier.end()) < 0) {
            return true;
        }
        return (left.end() == null || right.end() == null) ? null : (Boolean) (starts == 0);
    }

    private static @Nullable Period period(Arguments a, int index, Comparator<Object> order) {
        Object start = a.orNull(index);
        Object end = a.orNull(index + 1);
        if (end instanceof Interval length) {
            end = start == null
                    ? null
                    : DateArithmetic.plus(start, length, a.environment().zone());
        }
        if (start == null) {
            return end == null ? null : new Period(end, null);
        }
        return end != null && order.compare(start, end) > 0 ? new Period(end, start) : new Period(start, end);
    }
}
