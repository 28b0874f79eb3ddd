package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * The ranges of dates and times, and their conversions. As numbers they count from the start of 2000, as in PostgreSQL,
 * and the least and greatest number stand for the infinities.
 */
public final class DateTimes {
    public static final long MICROS_PER_SECOND = 1_000_000;
    public static final long MICROS_PER_MINUTE = 60 * MICROS_PER_SECOND;
    public static final long MICROS_PER_HOUR = 60 * MICROS_PER_MINUTE;
    public static final long MICROS_PER_DAY = 24 * MICROS_PER_HOUR;

    /** Julian day 0, in 4714 BC. */
    static final LocalDate FIRST_DATE = LocalDate.of(-4713, 11, 24);

    private static final LocalDate LAST_DATE = LocalDate.of(5_874_897, 12, 31);
    private static final int LAST_TIMESTAMP_YEAR = 294_276;
    private static final Instant FIRST_INSTANT = FIRST_DATE.atStartOfDay().toInstant(ZoneOffset.UTC);
    private static final Instant END_INSTANT =
            LocalDateTime.of(LAST_TIMESTAMP_YEAR + 1, 1, 1, 0, 0).toInstant(ZoneOffset.UTC);

    private static final long ORIGIN_DAY = LocalDate.of(2000, 1, 1).toEpochDay();
    private static final long ORIGIN_SECOND = ORIGIN_DAY * 86_400;
    private static final int NANOS_PER_MICRO = 1000;

    private DateTimes() {}

    public static boolean isInfinite(Object value) {
        return switch (value) {
            case LocalDate date -> date.equals(LocalDate.MAX) || date.equals(LocalDate.MIN);
            case LocalDateTime local -> local.equals(LocalDateTime.MAX) || local.equals(LocalDateTime.MIN);
            case Instant instant -> instant.equals(Instant.MAX) || instant.equals(Instant.MIN);
            default -> false;
        };
    }

    /** Returns the date if it is infinite or within 4714 BC to 5874897; 22008 if not. */
    public static LocalDate checked(LocalDate date) {
        if ((date.isBefore(FIRST_DATE) || date.isAfter(LAST_DATE)) && !isInfinite(date)) {
            throw outOfRange("date");
        }
        return date;
    }

    /** Returns the timestamp if it is infinite or within 4714 BC to 294276; 22008 if not. */
    public static LocalDateTime checked(LocalDateTime local) {
        if ((local.toLocalDate().isBefore(FIRST_DATE) || local.getYear() > LAST_TIMESTAMP_YEAR) && !isInfinite(local)) {
            throw outOfRange("timestamp");
        }
        return local;
    }

    public static Instant checked(Instant instant) {
        if ((instant.isBefore(FIRST_INSTANT) || !instant.isBefore(END_INSTANT)) && !isInfinite(instant)) {
            throw outOfRange("timestamp");
        }
        return instant;
    }

    public static SqlException outOfRange(String what) {
        return new SqlException(SqlState.DATETIME_OVERFLOW, what + " out of range");
    }

    /** The timestamp of a date's midnight. */
    public static LocalDateTime startOf(LocalDate date) {
        if (date.equals(LocalDate.MAX)) {
            return LocalDateTime.MAX;
        }
        if (date.getYear() > LAST_TIMESTAMP_YEAR) {
            throw new SqlException(SqlState.DATETIME_OVERFLOW, "date out of range for timestamp");
        }
        return date.atStartOfDay();
    }

    public static LocalDateTime toLocal(Instant instant, ZoneId zone) {
        if (isInfinite(instant)) {
            return instant.equals(Instant.MAX) ? LocalDateTime.MAX : LocalDateTime.MIN;
        }
        return checked(LocalDateTime.ofInstant(instant, zone));
    }

    /** A time that the clocks skipped takes the offset from before the change; one they repeated, that from after it. */
    public static Instant toInstant(LocalDateTime local, ZoneId zone) {
        if (isInfinite(local)) {
            return local.equals(LocalDateTime.MAX) ? Instant.MAX : Instant.MIN;
        }
        ZoneRules rules = zone.getRules();
        ZoneOffsetTransition change = rules.getTransition(local);
        return checked(local.toInstant(
                change != null && change.isOverlap() ? change.getOffsetAfter() : rules.getOffset(local)));
    }

    public static int toDays(LocalDate date) {
        return Math.clamp(date.toEpochDay() - ORIGIN_DAY, Integer.MIN_VALUE, Integer.MAX_VALUE);
    }

    public static LocalDate dateOf(int days) {
        return switch (days) {
            case Integer.MIN_VALUE -> LocalDate.MIN;
            case Integer.MAX_VALUE -> LocalDate.MAX;
            default -> LocalDate.ofEpochDay(ORIGIN_DAY + days);
        };
    }

    /** The microseconds since midnight. */
    public static long toMicros(LocalTime time) {
        return time.equals(LocalTime.MAX) ? MICROS_PER_DAY : time.toNanoOfDay() / NANOS_PER_MICRO;
    }

    public static LocalTime timeOf(long micros) {
        return micros == MICROS_PER_DAY ? LocalTime.MAX : LocalTime.ofNanoOfDay(micros * NANOS_PER_MICRO);
    }

    public static long toMicros(LocalDateTime local) {
        return toMicros(local.toEpochSecond(ZoneOffset.UTC), local.get(ChronoField.NANO_OF_SECOND));
    }

    public static long toMicros(Instant instant) {
        return toMicros(instant.getEpochSecond(), instant.getNano());
    }

    private static long toMicros(long epochSecond, int nanos) {
        if (epochSecond < FIRST_INSTANT.getEpochSecond()) {
            return Long.MIN_VALUE;
        }
        if (epochSecond >= END_INSTANT.getEpochSecond()) {
            return Long.MAX_VALUE;
        }
        return (epochSecond - ORIGIN_SECOND) * MICROS_PER_SECOND + nanos / NANOS_PER_MICRO;
    }

    public static LocalDateTime timestampOf(long micros) {
        if (micros == Long.MIN_VALUE || micros == Long.MAX_VALUE) {
            return micros < 0 ? LocalDateTime.MIN : LocalDateTime.MAX;
        }
        return LocalDateTime.ofEpochSecond(epochSecond(micros), nanos(micros), ZoneOffset.UTC);
    }

    public static Instant instantOf(long micros) {
        if (micros == Long.MIN_VALUE || micros == Long.MAX_VALUE) {
            return micros < 0 ? Instant.MIN : Instant.MAX;
        }
        return Instant.ofEpochSecond(epochSecond(micros), nanos(micros));
    }

    private static long epochSecond(long micros) {
        return ORIGIN_SECOND + Math.floorDiv(micros, MICROS_PER_SECOND);
    }

    private static int nanos(long micros) {
        return (int) Math.floorMod(micros, MICROS_PER_SECOND) * NANOS_PER_MICRO;
    }
}
