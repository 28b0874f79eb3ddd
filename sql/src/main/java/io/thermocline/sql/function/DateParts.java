package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.function.DatePattern.Field;
import io.thermocline.sql.function.DatePattern.Keyword;
import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.JulianFields;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a {@link DateReader} found, and the date and time that it adds up to. As in PostgreSQL, a field that is zero counts
 * as absent, and what is absent is taken from the first moment of 1 BC.
 */
final class DateParts {
    private static final Set<Keyword> GREGORIAN = EnumSet.of(
            Keyword.DDD,
            Keyword.DD,
            Keyword.D,
            Keyword.MM,
            Keyword.MONTH,
            Keyword.MON,
            Keyword.RM,
            Keyword.WW,
            Keyword.W,
            Keyword.Y_YYY,
            Keyword.YYYY,
            Keyword.YYY,
            Keyword.YY,
            Keyword.Y);
    private static final Set<Keyword> ISO_WEEK = EnumSet.range(Keyword.IDDD, Keyword.I);
    private static final int MAX_OFFSET_HOURS = 15;

    /** The value of ERA for BC, and of MERIDIEM for PM. */
    private static final int SECOND_SPELLING = 2;

    boolean west;
    boolean twelveHours;

    /** Whether the year had so few digits that a century may complete it. */
    boolean yearOfCentury;

    int fractionDigits = 6;

    private final String source;
    private final Map<Keyword, Long> values = new EnumMap<>(Keyword.class);
    private boolean gregorian;
    private boolean isoWeek;

    DateParts(String source) {
        this.source = source;
    }

    void checkCalendar(Keyword key) {
        gregorian |= GREGORIAN.contains(key);
        isoWeek |= ISO_WEEK.contains(key);
        if (gregorian && isoWeek) {
            throw Errors.dateFormat("invalid combination of date conventions")
                    .withHint("Do not mix Gregorian and ISO week date conventions in a formatting template.");
        }
    }

    void set(Keyword key, long value, Field from) {
        if (get(key) != 0 && get(key) != value) {
            throw Errors.dateFormat("conflicting values for \"" + from.spelling() + "\" field in formatting string");
        }
        values.put(key, value);
    }

    LocalDate toDate() {
        return DateTimes.checked(local().toLocalDate());
    }

    Object toInstant(Environment e) {
        Instant instant = DateTimes.toInstant(DateTimes.checked(local()), zone(e));
        SqlType rounded = SqlType.named("timestamptz", List.of(fractionDigits));
        return Call.conversion(SqlType.TIMESTAMPTZ, rounded).apply(instant, e);
    }

    private LocalDateTime local() {
        try {
            return LocalDateTime.of(date(), time());
        } catch (DateTimeException | ArithmeticException _) {
            throw Errors.dateOverflow("date/time field value out of range: \"" + source + "\"");
        }
    }

    private LocalDate date() {
        if (get(Keyword.J) != 0) {
            return LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, get(Keyword.J));
        }
        int year = Math.toIntExact(year());
        long week = get(Keyword.WW);
        if (isoWeek && week != 0) {
            return firstMonday(year).plusWeeks(week - 1).with(ChronoField.DAY_OF_WEEK, or(Keyword.ID, 1));
        }
        long dayOfYear = week != 0 ? week * 7 - 6 : get(Keyword.DDD);
        long day = get(Keyword.W) != 0 ? get(Keyword.W) * 7 - 6 : or(Keyword.DD, 1);
        long month = or(Keyword.MM, 1);
        if (dayOfYear != 0 && (month == 1 || day == 1)) {
            if (year == 0 && get(Keyword.ERA) != SECOND_SPELLING) {
                throw Errors.dateFormat("cannot calculate day of year without year information");
            }
            LocalDate counted = isoWeek
                    ? firstMonday(year).plusDays(dayOfYear - 1)
                    : LocalDate.ofYearDay(year, Math.toIntExact(dayOfYear));
            year = counted.getYear();
            month = month == 1 ? counted.getMonthValue() : month;
            day = day == 1 ? counted.getDayOfMonth() : day;
        }
        return LocalDate.of(year, Math.toIntExact(month), Math.toIntExact(day));
    }

    /** The year in ISO's count, in which 1 BC is 0. */
    private long year() {
        long sign = get(Keyword.ERA) == SECOND_SPELLING ? -1 : 1;
        long century = sign * get(Keyword.CC);
        long year = get(Keyword.YYYY);
        if (century != 0 && year == 0) {
            return century > 0 ? century * 100 - 99 : century * 100 + 1;
        }
        long spoken = sign * year;
        if (century != 0 && yearOfCentury) {
            spoken = Long.signum(century) * ((Math.abs(century) - 1) * 100 + Math.floorMod(year - 1, 100) + 1);
        }
        return spoken < 0 ? spoken + 1 : spoken;
    }

    private static LocalDate firstMonday(int weekYear) {
        return LocalDate.of(weekYear, 1, 4).with(DayOfWeek.MONDAY);
    }

    private LocalTime time() {
        long seconds = get(Keyword.SSSS);
        long hour = or(Keyword.HH24, seconds / 3600);
        if (twelveHours || get(Keyword.MERIDIEM) != 0) {
            if (hour < 1 || hour > 12) {
                throw Errors.dateFormat("hour \"" + hour + "\" is invalid for the 12-hour clock")
                        .withHint("Use the 24-hour clock, or give an hour between 1 and 12.");
            }
            hour = hour % 12 + (get(Keyword.MERIDIEM) == SECOND_SPELLING ? 12 : 0);
        }
        long micros = get(Keyword.MS) * 1000 + get(Keyword.US);
        return LocalTime.of((int) hour, (int) or(Keyword.MI, seconds / 60 % 60), (int) or(Keyword.SS, seconds % 60))
                .with(ChronoField.MICRO_OF_SECOND, micros);
    }

    private ZoneId zone(Environment e) {
        if (!values.containsKey(Keyword.TZH) && !values.containsKey(Keyword.TZM)) {
            return e.zone();
        }
        long hours = get(Keyword.TZH);
        long minutes = get(Keyword.TZM);
        if (hours < 0 || hours > MAX_OFFSET_HOURS || minutes < 0 || minutes >= 60) {
            throw new SqlException(
                    SqlState.INVALID_TIME_ZONE_OFFSET, "time zone displacement out of range: \"" + source + "\"");
        }
        return ZoneOffset.ofTotalSeconds((int) (hours * 60 + minutes) * (west ? -60 : 60));
    }

    private long get(Keyword key) {
        return values.getOrDefault(key, 0L);
    }

    private long or(Keyword key, long otherwise) {
        return get(key) != 0 ? get(key) : otherwise;
    }
}
