package io.thermocline.sql.function;

import static io.thermocline.sql.type.DateTimes.MICROS_PER_DAY;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TimeZones;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;

/** {@code date_trunc}, which rounds down to a unit of the calendar, and {@code date_bin}, which does so to any stride. */
final class Truncation {
    private Truncation() {}

    static void declare(Library library) {
        library.define(
                "date_trunc(text, timestamp) timestamp",
                (String unit, LocalDateTime t) -> truncate(DateField.named(unit, SqlType.TIMESTAMP), t));
        library.define(
                "date_trunc(text, interval) interval",
                (String unit, Interval i) -> truncate(DateField.named(unit, SqlType.INTERVAL), i));
        library.stable()
                .define(
                        "date_trunc(text, timestamptz) timestamptz",
                        (String unit, Instant t, Environment e) -> truncate(unit, t, e.zone()));
        library.define(
                "date_trunc(text, timestamptz, text) timestamptz",
                (String unit, Instant t, String zone) -> truncate(unit, t, TimeZones.named(zone)));
        library.define("date_bin(interval, timestamptz, timestamptz) timestamptz", Truncation::bin);
        library.define(
                "date_bin(interval, timestamp, timestamp) timestamp",
                (Interval stride, LocalDateTime t, LocalDateTime origin) -> DateTimes.toLocal(
                        bin(stride, DateArithmetic.utc(t), DateArithmetic.utc(origin)), ZoneOffset.UTC));
    }

    private static LocalDateTime truncate(DateField unit, LocalDateTime time) {
        if (DateTimes.isInfinite(time)) {
            return time;
        }
        if (unit.isOfClock()) {
            return time.truncatedTo(clockUnit(unit));
        }
        return DateTimes.checked(
                truncate(unit, time.toLocalDate(), SqlType.TIMESTAMP).atStartOfDay());
    }

    /** Within a day the offset is kept, so that the two hours of a repeated hour stay apart. */
    private static Instant truncate(String name, Instant time, ZoneId zone) {
        DateField unit = DateField.named(name, SqlType.TIMESTAMPTZ);
        if (DateTimes.isInfinite(time)) {
            return time;
        }
        OffsetDateTime local = OffsetDateTime.ofInstant(time, zone);
        if (unit.isOfClock()) {
            return DateTimes.checked(local.truncatedTo(clockUnit(unit)).toInstant());
        }
        return DateTimes.toInstant(
                truncate(unit, local.toLocalDate(), SqlType.TIMESTAMPTZ).atStartOfDay(), zone);
    }

    private static LocalDate truncate(DateField unit, LocalDate date, SqlType type) {
        int year = date.getYear();
        return switch (unit) {
            case DAY -> date;
            case WEEK -> date.with(DayOfWeek.MONDAY);
            case MONTH -> date.withDayOfMonth(1);
            case QUARTER -> date.with(IsoFields.DAY_OF_QUARTER, 1);
            case YEAR -> date.withDayOfYear(1);
            case DECADE -> LocalDate.ofYearDay(year - Math.floorMod(year, 10), 1);
            case CENTURY -> LocalDate.ofYearDay(year - Math.floorMod(year - 1, 100), 1);
            case MILLENNIUM -> LocalDate.ofYearDay(year - Math.floorMod(year - 1, 1000), 1);
            default -> throw unit.noUnitOf(type);
        };
    }

    private static Interval truncate(DateField unit, Interval interval) {
        if (unit.isOfClock()) {
            long micros = clockUnit(unit).getDuration().toNanos() / 1000;
            return new Interval(interval.months(), interval.days(), interval.micros() / micros * micros);
        }
        int months = switch (unit) {
            case DAY, MONTH -> 1;
            case QUARTER -> 3;
            case YEAR -> 12;
            case DECADE -> 120;
            case CENTURY -> 1200;
            case MILLENNIUM -> 12_000;
            default -> throw unit.noUnitOf(SqlType.INTERVAL);
        };
        return new Interval(interval.months() / months * months, unit == DateField.DAY ? interval.days() : 0, 0);
    }

    private static ChronoUnit clockUnit(DateField unit) {
        return switch (unit) {
            case MICROSECOND -> ChronoUnit.MICROS;
            case MILLISECOND -> ChronoUnit.MILLIS;
            case SECOND -> ChronoUnit.SECONDS;
            case MINUTE -> ChronoUnit.MINUTES;
            default -> ChronoUnit.HOURS;
        };
    }

    private static Instant bin(Interval stride, Instant time, Instant origin) {
        if (DateTimes.isInfinite(time)) {
            return time;
        }
        if (DateTimes.isInfinite(origin)) {
            throw DateTimes.outOfRange("origin");
        }
        if (stride.months() != 0) {
            throw new SqlException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "timestamps cannot be binned into intervals containing months or years");
        }
        long micros = Intervals.micros(stride.days(), MICROS_PER_DAY, stride.micros());
        if (micros <= 0) {
            throw Errors.dateOverflow("stride must be greater than zero");
        }
        return DateTimes.checked(
                time.minus(Math.floorMod(DateArithmetic.microsBetween(origin, time), micros), ChronoUnit.MICROS));
    }
}
