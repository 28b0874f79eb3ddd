package io.thermocline.sql.function;

import static io.thermocline.sql.type.DateTimes.MICROS_PER_DAY;
import static io.thermocline.sql.type.DateTimes.MICROS_PER_SECOND;

import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Interval;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;

/** The operators on dates, times and intervals. Infinity stays infinity, whatever is added to it. */
final class DateArithmetic {
    private DateArithmetic() {}

    static void declare(Library library) {
        declareSum(library, "date", "int", "date", DateArithmetic::plusDays);
        declareSum(
                library,
                "date",
                "time",
                "timestamp",
                (LocalDate d, LocalTime t) -> plus(DateTimes.startOf(d), span(t)));
        declareSum(
                library, "date", "interval", "timestamp", (LocalDate d, Interval i) -> plus(DateTimes.startOf(d), i));
        declareSum(library, "time", "interval", "time", (LocalTime t, Interval i) -> plusMicros(t, i.micros()));
        declareSum(library, "timestamp", "interval", "timestamp", (LocalDateTime t, Interval i) -> plus(t, i));
        library.define("-(date, int) date", (LocalDate d, Long days) -> plusDays(d, -days));
        library.define("-(date, date) int", DateArithmetic::daysBetween);
        library.define(
                "-(date, interval) timestamp",
                (LocalDate d, Interval i) -> plus(DateTimes.startOf(d), Intervals.negate(i)));
        library.define(
                "-(time, time) interval",
                (LocalTime a, LocalTime b) -> new Interval(0, 0, DateTimes.toMicros(a) - DateTimes.toMicros(b)));
        library.define(
                "-(time, interval) time", (LocalTime t, Interval i) -> plusMicros(t, -(i.micros() % MICROS_PER_DAY)));
        library.define(
                "-(timestamp, interval) timestamp", (LocalDateTime t, Interval i) -> plus(t, Intervals.negate(i)));
        library.define("-(timestamp, timestamp) interval", (LocalDateTime a, LocalDateTime b) -> minus(utc(a), utc(b)));
        library.define("-(timestamptz, timestamptz) interval", DateArithmetic::minus);

        Library zoned = library.stable();
        zoned.define(
                "+(timestamptz, interval) timestamptz", (Instant t, Interval i, Environment e) -> plus(t, i, e.zone()));
        zoned.define(
                "+(interval, timestamptz) timestamptz", (Interval i, Instant t, Environment e) -> plus(t, i, e.zone()));
        zoned.define(
                "-(timestamptz, interval) timestamptz",
                (Instant t, Interval i, Environment e) -> plus(t, Intervals.negate(i), e.zone()));

        library.define("-(interval) interval", Intervals::negate);
        library.define("+(interval, interval) interval", Intervals::add);
        library.define("-(interval, interval) interval", Intervals::subtract);
        library.define("*(interval, float8) interval", Intervals::multiply);
        library.define("*(float8, interval) interval", (Double factor, Interval i) -> Intervals.multiply(i, factor));
        library.define("/(interval, float8) interval", Intervals::divide);
    }

    private static <A, B> void declareSum(
            Library library, String left, String right, String result, Library.Of2<A, B> sum) {
        library.define("+(" + left + ", " + right + ") " + result, sum);
        library.define("+(" + right + ", " + left + ") " + result, (B b, A a) -> sum.apply(a, b));
    }

    /** Adds to a time, a timestamp or an instant. */
    static Object plus(Object time, Interval interval, ZoneId zone) {
        return switch (time) {
            case LocalTime clock -> plusMicros(clock, interval.micros());
            case LocalDateTime local -> plus(local, interval);
            default -> plus((Instant) time, interval, zone);
        };
    }

    private static LocalDateTime plus(LocalDateTime time, Interval interval) {
        if (DateTimes.isInfinite(time)) {
            return time;
        }
        LocalDateTime moved = time.plusMonths(interval.months()).plusDays(interval.days());
        return DateTimes.checked(moved.plus(interval.micros(), ChronoUnit.MICROS));
    }

    /** Months and days move the wall clock, so a day may have 23 hours; the rest is elapsed time. */
    private static Instant plus(Instant time, Interval interval, ZoneId zone) {
        if (DateTimes.isInfinite(time)) {
            return time;
        }
        Instant moved = time;
        if (interval.months() != 0) {
            moved = DateTimes.toInstant(DateTimes.toLocal(moved, zone).plusMonths(interval.months()), zone);
        }
        if (interval.days() != 0) {
            moved = DateTimes.toInstant(DateTimes.toLocal(moved, zone).plusDays(interval.days()), zone);
        }
        return DateTimes.checked(moved.plus(interval.micros(), ChronoUnit.MICROS));
    }

    private static LocalTime plusMicros(LocalTime time, long micros) {
        return LocalTime.ofNanoOfDay(
                Math.floorMod(DateTimes.toMicros(time) + micros % MICROS_PER_DAY, MICROS_PER_DAY) * 1000);
    }

    private static Interval span(LocalTime time) {
        return new Interval(0, 0, DateTimes.toMicros(time));
    }

    static Instant utc(LocalDateTime time) {
        return DateTimes.toInstant(time, ZoneOffset.UTC);
    }

    static long microsBetween(Instant from, Instant to) {
        long seconds = to.getEpochSecond() - from.getEpochSecond();
        if (Math.abs(seconds) >= Long.MAX_VALUE / MICROS_PER_SECOND) {
            throw Intervals.outOfRange();
        }
        return seconds * MICROS_PER_SECOND + (to.getNano() - from.getNano()) / 1000;
    }

    private static Interval minus(Instant a, Instant b) {
        if (DateTimes.isInfinite(a) || DateTimes.isInfinite(b)) {
            throw Errors.dateOverflow("cannot subtract infinite timestamps");
        }
        return Intervals.justifyHours(new Interval(0, 0, microsBetween(b, a)));
    }

    private static LocalDate plusDays(LocalDate date, long days) {
        return DateTimes.isInfinite(date) ? date : DateTimes.checked(date.plusDays(days));
    }

    private static long daysBetween(LocalDate a, LocalDate b) {
        if (DateTimes.isInfinite(a) || DateTimes.isInfinite(b)) {
            throw Errors.dateOverflow("cannot subtract infinite dates");
        }
        return a.toEpochDay() - b.toEpochDay();
    }
}
