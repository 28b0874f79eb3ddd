package io.thermocline.sql.function;

import static io.thermocline.sql.type.DateTimes.MICROS_PER_HOUR;
import static io.thermocline.sql.type.DateTimes.MICROS_PER_MINUTE;
import static io.thermocline.sql.type.DateTimes.MICROS_PER_SECOND;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.function.DatePattern.Field;
import io.thermocline.sql.function.DatePattern.Keyword;
import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Interval;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.IsoFields;
import java.time.temporal.JulianFields;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** {@code to_char} for timestamps and intervals. */
final class DateWriter {
    /** The length of "September" and of "Wednesday". */
    private static final int NAME_WIDTH = 9;

    private static final int ROMAN_WIDTH = 4;

    /** Null for an interval. */
    private final @Nullable LocalDate date;

    /** Null unless the value has a time zone. */
    private final @Nullable ZonedDateTime zoned;

    private final int year;
    private final int month;
    private final int day;
    private final long micros;

    private DateWriter(LocalDateTime local, @Nullable ZonedDateTime zoned) {
        this.date = local.toLocalDate();
        this.zoned = zoned;
        this.year = Math.abs(Extraction.spokenYear(local.getYear()));
        this.month = local.getMonthValue();
        this.day = local.getDayOfMonth();
        this.micros = DateTimes.toMicros(local.toLocalTime());
    }

    private DateWriter(Interval interval) {
        this.date = null;
        this.zoned = null;
        this.year = interval.months() / 12;
        this.month = interval.months() % 12;
        this.day = interval.days();
        this.micros = interval.micros();
    }

    static @Nullable String write(Object value, String template, Environment e) {
        if (template.isEmpty() || DateTimes.isInfinite(value)) {
            return null;
        }
        DateWriter writer = switch (value) {
            case LocalDateTime local -> new DateWriter(local, null);
            case Instant instant ->
                new DateWriter(LocalDateTime.ofInstant(instant, e.zone()), instant.atZone(e.zone()));
            default -> new DateWriter((Interval) value);
        };
        StringBuilder out = new StringBuilder();
        for (DatePattern.Part part : DatePattern.of(template)) {
            switch (part) {
                case DatePattern.Literal literal -> out.appendCodePoint(literal.character());
                case Field field -> out.append(field.key().isNumber() ? writer.number(field) : writer.word(field));
            }
        }
        return out.toString();
    }

    private String word(Field field) {
        Keyword key = field.key();
        String word = switch (key) {
            case ERA, ERA_DOTTED -> key.spellings.get(date().getYear() > 0 ? 0 : 1);
            case MERIDIEM, MERIDIEM_DOTTED -> key.spellings.get(micros / MICROS_PER_HOUR % 24 < 12 ? 0 : 1);
            case MONTH -> fill(monthName(), NAME_WIDTH, field);
            case MON -> monthName().substring(0, 3);
            case DAY -> fill(dayName(), NAME_WIDTH, field);
            case DY -> dayName().substring(0, 3);
            case RM ->
                year == 0 && month == 0
                        ? ""
                        : fill(
                                Numerals.roman(Math.floorMod(month < 0 || year < 0 ? month : month - 1, 12) + 1),
                                ROMAN_WIDTH,
                                field);
            case TZ -> zoneName();
            case TZH -> offsetHours(2);
            case OF -> offset(field.compact() ? 0 : 2);
            default -> "";
        };
        return Template.inCaseOf(field.spelling(), word);
    }

    private String number(Field field) {
        Keyword key = field.key();
        long value = value(key);
        String digits = switch (key) {
            case MS, US, FF1, FF2, FF3, FF4, FF5, FF6 ->
                Numerals.padded(value, key.fractionDigits() - (value < 0 ? 1 : 0));
            case TZM -> Numerals.padded(value, 2);
            case Y_YYY -> value / 1000 + "," + Numerals.padded(value % 1000, 3);
            case DD, DDD, WW -> Numerals.padded(value, field.compact() || value < 0 ? 0 : width(key));
            default -> Numerals.padded(value, field.compact() ? 0 : width(key));
        };
        return field.ordinal().isEmpty()
                ? digits
                : digits + Template.inCaseOf(field.ordinal(), Numerals.ordinalSuffix(digits));
    }

    private static int width(Keyword key) {
        return switch (key) {
            case SSSS, J, ID -> 1;
            case HH24, HH12 -> 2;
            case IDDD -> 3;
            default -> key.name().length();
        };
    }

    private long value(Keyword key) {
        long hour = micros / MICROS_PER_HOUR;
        return switch (key) {
            case HH24 -> hour;
            case HH12 -> hour % 12 == 0 ? 12 : hour % 12;
            case MI -> micros / MICROS_PER_MINUTE % 60;
            case SS -> micros / MICROS_PER_SECOND % 60;
            case SSSS -> micros / MICROS_PER_SECOND;
            case MS, US, FF1, FF2, FF3, FF4, FF5, FF6 ->
                micros % MICROS_PER_SECOND / Math.powExact(10, 6 - key.fractionDigits());
            case TZM -> Math.abs(offsetSeconds()) / 60 % 60;
            case CC -> date == null ? year / 100 : Extraction.ordinalOfSpan(date.getYear(), 100);
            case YYYY, Y_YYY -> year;
            case YYY, YY, Y -> year % Math.powExact(10, width(key));
            case Q -> (month - 1) / 3 + 1;
            case MM -> month;
            case DD -> day;
            case W -> (day - 1L) / 7 + 1;
            case DDD -> dayOfYear();
            case WW -> (dayOfYear() - 1) / 7 + 1;
            default -> calendarValue(key, date());
        };
    }

    /** The fields that an interval lacks. */
    private static long calendarValue(Keyword key, LocalDate date) {
        int weekday = date.getDayOfWeek().getValue();
        int week = date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
        int weekYear = Math.abs(Extraction.spokenYear(date.get(IsoFields.WEEK_BASED_YEAR)));
        return switch (key) {
            case D -> weekday % 7 + 1;
            case ID -> weekday;
            case IW -> week;
            case IDDD -> (week - 1) * 7L + weekday;
            case IYYY -> weekYear;
            case IYY, IY, I -> weekYear % Math.powExact(10, width(key));
            default -> date.getLong(JulianFields.JULIAN_DAY);
        };
    }

    private long dayOfYear() {
        return date == null ? (year * 12L + month) * Interval.DAYS_PER_MONTH + day : date.getDayOfYear();
    }

    private String monthName() {
        return DatePattern.MONTHS.get(date().getMonthValue() - 1);
    }

    private String dayName() {
        return DatePattern.DAYS.get(date().getDayOfWeek().getValue() - 1);
    }

    private String zoneName() {
        String offset = offset(2);
        if (zoned == null) {
            return "";
        }
        if (zoned.getZone() instanceof ZoneOffset) {
            return offsetSeconds() == 0 ? "UTC" : offset;
        }
        return DateTimeFormatter.ofPattern("z", Locale.US).format(zoned);
    }

    private String offset(int hourDigits) {
        long minutes = value(Keyword.TZM);
        return offsetHours(hourDigits) + (minutes == 0 ? "" : ":" + Numerals.padded(minutes, 2));
    }

    private String offsetHours(int digits) {
        return (offsetSeconds() < 0 ? "-" : "+") + Numerals.padded(Math.abs(offsetSeconds()) / 3600, digits);
    }

    private int offsetSeconds() {
        if (date == null) {
            throw notForIntervals();
        }
        return zoned == null ? 0 : zoned.getOffset().getTotalSeconds();
    }

    private LocalDate date() {
        if (date == null) {
            throw notForIntervals();
        }
        return date;
    }

    private static String fill(String word, int width, Field field) {
        return field.compact() ? word : word + " ".repeat(width - word.length());
    }

    private static SqlException notForIntervals() {
        return Errors.dateFormat("invalid format specification for an interval value")
                .withHint("Intervals are not tied to specific calendar dates.");
    }
}
