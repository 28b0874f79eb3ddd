package io.thermocline.jdbc;

import io.thermocline.sql.type.DateTimes;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Converts the dates and times of {@code java.sql}. They go by their fields in a {@link GregorianCalendar}, as they
 * print, since it differs from {@code java.time} before 1582 and about the zones' early offsets. Of a calendar that the
 * application gives, only the zone counts.
 */
final class LegacyTimes {
    // The milliseconds by which pgJDBC means the infinities.
    private static final long INFINITY = 9_223_372_036_825_200_000L;
    private static final long MINUS_INFINITY = -9_223_372_036_832_400_000L;

    private static final int NANOS_PER_MILLI = 1_000_000;

    private LegacyTimes() {}

    static LocalDate toDate(Date date, @Nullable Calendar calendar) {
        return DateTimes.checked(fields(date.getTime(), calendar).toLocalDate());
    }

    static LocalTime toTime(Time time, @Nullable Calendar calendar) {
        return fields(time.getTime(), calendar).toLocalTime();
    }

    static Moment toMoment(Timestamp timestamp, @Nullable Calendar calendar) {
        LocalDateTime local = fields(timestamp.getTime(), calendar);
        if (DateTimes.isInfinite(local)) {
            return new Moment(local, DateTimes.toInstant(local, ZoneOffset.UTC));
        }
        return new Moment(
                Argument.rounded(local.withNano(timestamp.getNanos())), Argument.rounded(timestamp.toInstant()));
    }

    private static LocalDateTime fields(long millis, @Nullable Calendar calendar) {
        if (millis >= INFINITY || millis <= MINUS_INFINITY) {
            return millis > 0 ? LocalDateTime.MAX : LocalDateTime.MIN;
        }
        Calendar fields = gregorian(calendar);
        fields.setTimeInMillis(millis);
        int year = fields.get(Calendar.YEAR);
        // Adding the days lets through a leap day that only the Julian calendar has.
        return LocalDate.of(
                        fields.get(Calendar.ERA) == GregorianCalendar.AD ? year : 1 - year,
                        fields.get(Calendar.MONTH) + 1,
                        1)
                .plusDays(fields.get(Calendar.DAY_OF_MONTH) - 1L)
                .atTime(
                        fields.get(Calendar.HOUR_OF_DAY),
                        fields.get(Calendar.MINUTE),
                        fields.get(Calendar.SECOND),
                        fields.get(Calendar.MILLISECOND) * NANOS_PER_MILLI);
    }

    static Date date(LocalDate date, @Nullable Calendar calendar) {
        return new Date(millis(date.equals(LocalDate.MAX) ? LocalDateTime.MAX : date.atStartOfDay(), calendar));
    }

    static Time time(LocalTime time, @Nullable Calendar calendar) {
        return new Time(millis(onFirstDay(time), calendar));
    }

    /** That time of 1970-01-01, which for 24:00 is the start of the next day. */
    static LocalDateTime onFirstDay(LocalTime time) {
        return LocalDate.EPOCH.atStartOfDay().plus(DateTimes.toMicros(time), ChronoUnit.MICROS);
    }

    static Timestamp timestamp(LocalDateTime local, @Nullable Calendar calendar) {
        var timestamp = new Timestamp(millis(local, calendar));
        if (!DateTimes.isInfinite(local)) {
            timestamp.setNanos(local.get(ChronoField.NANO_OF_SECOND));
        }
        return timestamp;
    }

    static Timestamp timestamp(Instant instant) {
        return DateTimes.isInfinite(instant)
                ? new Timestamp(instant.equals(Instant.MAX) ? INFINITY : MINUS_INFINITY)
                : Timestamp.from(instant);
    }

    static ZoneId zone(@Nullable Calendar calendar) {
        return calendar == null
                ? ZoneId.systemDefault()
                : calendar.getTimeZone().toZoneId();
    }

    private static long millis(LocalDateTime local, @Nullable Calendar calendar) {
        if (DateTimes.isInfinite(local)) {
            return local.equals(LocalDateTime.MAX) ? INFINITY : MINUS_INFINITY;
        }
        Calendar fields = gregorian(calendar);
        fields.clear();
        fields.set(Calendar.ERA, local.getYear() > 0 ? GregorianCalendar.AD : GregorianCalendar.BC);
        fields.set(
                local.get(ChronoField.YEAR_OF_ERA),
                local.getMonthValue() - 1,
                local.getDayOfMonth(),
                local.getHour(),
                local.getMinute(),
                local.getSecond());
        return fields.getTimeInMillis() + local.getNano() / NANOS_PER_MILLI;
    }

    private static Calendar gregorian(@Nullable Calendar calendar) {
        return new GregorianCalendar(calendar == null ? TimeZone.getDefault() : calendar.getTimeZone(), Locale.ROOT);
    }
}
