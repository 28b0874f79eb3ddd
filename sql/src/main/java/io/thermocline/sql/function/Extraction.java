package io.thermocline.sql.function;

import static io.thermocline.sql.type.DateTimes.MICROS_PER_DAY;
import static io.thermocline.sql.type.DateTimes.MICROS_PER_HOUR;
import static io.thermocline.sql.type.DateTimes.MICROS_PER_MINUTE;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.time.temporal.JulianFields;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code extract}, which gives a field as a numeric, and {@code date_part}, which gives it as a float. */
final class Extraction {
    private static final int MICRO_DIGITS = 6;
    private static final long SECONDS_PER_DAY = 86_400;

    /** 365.25 days. */
    private static final long SECONDS_PER_YEAR = 31_557_600;

    private Extraction() {}

    static void declare(Library library) {
        for (SqlType type :
                List.of(SqlType.DATE, SqlType.TIME, SqlType.TIMESTAMP, SqlType.TIMESTAMPTZ, SqlType.INTERVAL)) {
            Library target = type.equals(SqlType.TIMESTAMPTZ) ? library.stable() : library;
            target.binary(
                    "extract(text, " + type.internalName() + ") numeric",
                    (name, value, e) -> extract(DateField.named((String) name, type), value, e.zone()));
            target.binary(
                    "date_part(text, " + type.internalName() + ") float8",
                    (name, value, e) -> part(DateField.named((String) name, type), value, e.zone()));
        }
    }

    /** The year as it is spoken, in which 1 BC is -1 and there is no 0. */
    static int spokenYear(int isoYear) {
        return isoYear > 0 ? isoYear : isoYear - 1;
    }

    /** Counts spans of years from 1, forwards from AD 1 and backwards from 1 BC. */
    static int ordinalOfSpan(int isoYear, int years) {
        return spokenYear(Math.ceilDiv(isoYear, years));
    }

    private static @Nullable BigDecimal extract(DateField field, Object value, ZoneId zone) {
        if (!DateTimes.isInfinite(value)) {
            return ofFinite(field, value, zone);
        }
        if (field.grows()) {
            throw SqlException.unsupported("infinity as a numeric").withHint("Use date_part.");
        }
        return null;
    }

    private static @Nullable Double part(DateField field, Object given, ZoneId zone) {
        Object value = given instanceof LocalDate date ? DateTimes.startOf(date) : given;
        if (!DateTimes.isInfinite(value)) {
            return ofFinite(field, value, zone).doubleValue();
        }
        if (!field.grows()) {
            return null;
        }
        return value.equals(LocalDateTime.MAX) || value.equals(Instant.MAX)
                ? Double.POSITIVE_INFINITY
                : Double.NEGATIVE_INFINITY;
    }

    private static BigDecimal ofFinite(DateField field, Object value, ZoneId zone) {
        return switch (value) {
            case LocalDate date -> BigDecimal.valueOf(ofDate(field, date, SqlType.DATE));
            case LocalTime time -> ofClock(field, DateTimes.toMicros(time), SqlType.TIME);
            case LocalDateTime local -> ofTimestamp(field, local);
            case Instant instant -> ofInstant(field, instant, zone.getRules().getOffset(instant));
            default -> ofInterval(field, (Interval) value);
        };
    }

    private static long ofDate(DateField field, LocalDate date, SqlType type) {
        return switch (field) {
            case DAY -> date.getDayOfMonth();
            case WEEK -> date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
            case MONTH -> date.getMonthValue();
            case QUARTER -> date.get(IsoFields.QUARTER_OF_YEAR);
            case YEAR -> spokenYear(date.getYear());
            case DECADE -> Math.floorDiv(date.getYear(), 10);
            case CENTURY -> ordinalOfSpan(date.getYear(), 100);
            case MILLENNIUM -> ordinalOfSpan(date.getYear(), 1000);
            case DOW -> date.getDayOfWeek().getValue() % 7;
            case ISODOW -> date.getDayOfWeek().getValue();
            case DOY -> date.getDayOfYear();
            case ISOYEAR -> spokenYear(date.get(IsoFields.WEEK_BASED_YEAR));
            case JULIAN -> date.getLong(JulianFields.JULIAN_DAY);
            case EPOCH -> date.toEpochDay() * SECONDS_PER_DAY;
            default -> throw field.unsupportedFor(type);
        };
    }

    private static BigDecimal ofClock(DateField field, long micros, SqlType type) {
        return switch (field) {
            case MICROSECOND -> BigDecimal.valueOf(micros % MICROS_PER_MINUTE);
            case MILLISECOND -> BigDecimal.valueOf(micros % MICROS_PER_MINUTE, 3);
            case SECOND -> BigDecimal.valueOf(micros % MICROS_PER_MINUTE, MICRO_DIGITS);
            case MINUTE -> BigDecimal.valueOf(micros % MICROS_PER_HOUR / MICROS_PER_MINUTE);
            case HOUR -> BigDecimal.valueOf(micros / MICROS_PER_HOUR);
            case EPOCH -> BigDecimal.valueOf(micros, MICRO_DIGITS);
            default -> throw field.unsupportedFor(type);
        };
    }

    private static BigDecimal ofTimestamp(DateField field, LocalDateTime local) {
        long micros = DateTimes.toMicros(local.toLocalTime());
        if (field.isOfClock()) {
            return ofClock(field, micros, SqlType.TIMESTAMP);
        }
        BigDecimal ofDate = BigDecimal.valueOf(ofDate(field, local.toLocalDate(), SqlType.TIMESTAMP));
        return switch (field) {
            case EPOCH -> ofDate.add(BigDecimal.valueOf(micros, MICRO_DIGITS));
            case JULIAN -> ofDate.add(Numbers.divide(BigDecimal.valueOf(micros), BigDecimal.valueOf(MICROS_PER_DAY)));
            default -> ofDate;
        };
    }

    private static BigDecimal ofInstant(DateField field, Instant instant, ZoneOffset offset) {
        return switch (field) {
            case TIMEZONE -> BigDecimal.valueOf(offset.getTotalSeconds());
            case TIMEZONE_HOUR -> BigDecimal.valueOf(offset.getTotalSeconds() / 3600);
            case TIMEZONE_MINUTE -> BigDecimal.valueOf(offset.getTotalSeconds() / 60 % 60);
            case EPOCH -> ofTimestamp(field, LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
            default -> ofTimestamp(field, LocalDateTime.ofInstant(instant, offset));
        };
    }

    private static BigDecimal ofInterval(DateField field, Interval interval) {
        int years = interval.months() / 12;
        int months = interval.months() % 12;
        return switch (field) {
            case DAY -> BigDecimal.valueOf(interval.days());
            case MONTH -> BigDecimal.valueOf(months);
            case QUARTER -> BigDecimal.valueOf(months / 3 + 1);
            case YEAR -> BigDecimal.valueOf(years);
            case DECADE -> BigDecimal.valueOf(years / 10);
            case CENTURY -> BigDecimal.valueOf(years / 100);
            case MILLENNIUM -> BigDecimal.valueOf(years / 1000);
            case EPOCH -> {
                long days = (long) months * Interval.DAYS_PER_MONTH + interval.days();
                yield BigDecimal.valueOf(years * SECONDS_PER_YEAR + days * SECONDS_PER_DAY)
                        .add(BigDecimal.valueOf(interval.micros(), MICRO_DIGITS));
            }
            default -> ofClock(field, interval.micros(), SqlType.INTERVAL);
        };
    }
}
