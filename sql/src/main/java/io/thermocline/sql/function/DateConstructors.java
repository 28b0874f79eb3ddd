package io.thermocline.sql.function;

import static io.thermocline.sql.type.DateTimes.MICROS_PER_DAY;
import static io.thermocline.sql.type.DateTimes.MICROS_PER_MINUTE;
import static io.thermocline.sql.type.DateTimes.MICROS_PER_SECOND;

import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.TimeZones;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** The functions that make dates, times and intervals from numbers. */
final class DateConstructors {
    private static final String FIELDS = "int, int, int, int, int, float8";

    /** Beyond every timestamp, and within what {@link Instant} holds. */
    private static final double MAX_EPOCH_SECONDS = 1e14;

    private static final long EPOCH_SECOND_OF_2000 = 946_684_800;

    private DateConstructors() {}

    static void declare(Library library) {
        library.define("make_date(int, int, int) date", DateConstructors::date);
        library.define(
                "make_time(int, int, float8) time", (Long h, Long m, Double s) -> DateTimes.timeOf(clock(h, m, s)));
        library.general("make_timestamp(" + FIELDS + ") timestamp", DateConstructors::timestamp);
        library.stable()
                .general(
                        "make_timestamptz(" + FIELDS + ") timestamptz",
                        a -> DateTimes.toInstant(timestamp(a), a.environment().zone()));
        library.general(
                "make_timestamptz(" + FIELDS + ", text) timestamptz",
                a -> DateTimes.toInstant(timestamp(a), zone(a.text(6))));
        library.general(
                "make_interval(int = 0, int = 0, int = 0, int = 0, int = 0, int = 0, float8 = 0.0) interval",
                DateConstructors::interval);
        library.define("to_timestamp(float8) timestamptz", DateConstructors::ofEpoch);
    }

    /** A negative year is one before Christ. */
    private static LocalDate date(long year, long month, long day) {
        if (year != 0 && Math.abs(year) <= Year.MAX_VALUE / 2 && month >= 1 && month <= 12) {
            YearMonth yearMonth = YearMonth.of((int) (year < 0 ? year + 1 : year), (int) month);
            if (yearMonth.isValidDay((int) day)) {
                return DateTimes.checked(yearMonth.atDay((int) day));
            }
        }
        throw Errors.dateOverflow(
                String.format(Locale.ROOT, "date field value out of range: %d-%02d-%02d", year, month, day));
    }

    /** Takes a 60th second, and 24:00:00. */
    private static long clock(long hour, long minute, double second) {
        double micros = Math.rint(second * MICROS_PER_SECOND);
        if (hour >= 0 && hour <= 24 && minute >= 0 && minute < 60 && micros >= 0 && micros <= MICROS_PER_MINUTE) {
            long total = (hour * 60 + minute) * MICROS_PER_MINUTE + (long) micros;
            if (total <= MICROS_PER_DAY) {
                return total;
            }
        }
        String seconds = TextForm.format(SqlType.DOUBLE, second, ZoneOffset.UTC);
        throw Errors.dateOverflow(String.format(
                Locale.ROOT,
                "time field value out of range: %d:%02d:%s",
                hour,
                minute,
                seconds.length() == 1 ? "0" + seconds : seconds));
    }

    private static LocalDateTime timestamp(Arguments a) {
        LocalDateTime midnight = date(a.integer(0), a.integer(1), a.integer(2)).atStartOfDay();
        return DateTimes.checked(midnight.plus(clock(a.integer(3), a.integer(4), a.real(5)), ChronoUnit.MICROS));
    }

    /** Unlike in AT TIME ZONE, a bare offset here is east of Greenwich, as in a timestamp's literal. */
    private static ZoneId zone(String name) {
        if (!name.isEmpty() && Character.isDigit(name.charAt(0))) {
            throw Errors.invalid("invalid input syntax for type numeric time zone: \"" + name + "\"")
                    .withHint("Numeric time zones must have \"-\" or \"+\" as first character.");
        }
        if (!name.startsWith("+") && !name.startsWith("-")) {
            return TimeZones.named(name);
        }
        try {
            return ZoneOffset.of(name.replaceFirst("^([+-])(\\d:)", "$10$2"));
        } catch (DateTimeException _) {
            throw Errors.invalid("numeric time zone \"" + name + "\" out of range");
        }
    }

    private static Interval interval(Arguments a) {
        long seconds = Intervals.truncate(Math.rint(a.real(6) * MICROS_PER_SECOND));
        long micros = Intervals.micros(a.integer(4) * 60 + a.integer(5), MICROS_PER_MINUTE, seconds);
        return Intervals.of(a.integer(0) * 12 + a.integer(1), a.integer(2) * 7 + a.integer(3), micros);
    }

    private static Instant ofEpoch(double seconds) {
        if (Double.isInfinite(seconds)) {
            return seconds > 0 ? Instant.MAX : Instant.MIN;
        }
        if (Double.isNaN(seconds) || Math.abs(seconds) > MAX_EPOCH_SECONDS) {
            throw DateTimes.outOfRange("timestamp");
        }
        // Rounded as a count from 2000, which decides the last digit as PostgreSQL does.
        double micros = Math.rint((seconds - EPOCH_SECOND_OF_2000) * MICROS_PER_SECOND);
        return DateTimes.checked(Instant.ofEpochSecond(EPOCH_SECOND_OF_2000).plus((long) micros, ChronoUnit.MICROS));
    }
}
