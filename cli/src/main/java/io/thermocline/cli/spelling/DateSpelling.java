package io.thermocline.cli.spelling;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date in numbers or with the month's name, and perhaps a time after it.
 *
 * @param first the first of its three numbers; the year if the shape is {@code FIXED}, and then month and day follow
 * @param time what follows the date, or empty
 */
public record DateSpelling(Shape shape, String first, String second, String third, String time) {
    /** How much the spelling says about the order of its numbers. */
    public enum Shape {
        /** The year comes first, or the month has a name. */
        FIXED,
        /** 03.04.2026: those who write dots put the day first. */
        DOTTED,
        /** 03/04/2026 or 03-04-26. */
        OPEN
    }

    /** As in PostgreSQL, two-digit years run from 1970 to 2069. */
    private static final int FIRST_SHORT_YEAR = 70;

    private static final int MAX_LENGTH = 100;
    private static final String ORDINAL = "(?:st|nd|rd|th|er|\\.)?";
    private static final Pattern NUMBERS = pattern("(\\d{4}|\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d?)\\.?");
    private static final Pattern DAY_FIRST = pattern(
            "(?<d>\\d\\d?)" + ORDINAL + "[- /]?(?:of |de )?(?<m>\\p{L}+)\\.?,?[- /]?(?:de )?(?<y>\\d{4}|\\d\\d)");
    private static final Pattern MONTH_FIRST =
            pattern("(?<m>\\p{L}+)\\.?[- /](?<d>\\d\\d?)" + ORDINAL + "(?:, ?|[- /])(?<y>\\d{4}|\\d\\d)");
    private static final Pattern YEAR_FIRST = pattern("(?<y>\\d{4})[- /](?<m>\\p{L}+)[- /](?<d>\\d\\d?)");
    private static final Pattern EAST_ASIAN = pattern("(\\d{4})[年년] ?(\\d\\d?)[月월] ?(\\d\\d?)[日일]");

    private static Pattern pattern(String date) {
        return Pattern.compile(
                "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?" + date + "(?:(?:T|,? +(?:at )?)(?<time>.+))?",
                Pattern.CASE_INSENSITIVE);
    }

    /** Null if it has not the shape of a date. It may still be no day of the calendar. */
    public static @Nullable DateSpelling of(String spelt) {
        if (spelt.length() > MAX_LENGTH) {
            return null;
        } else if (startsAsIso(spelt)) {
            String time = spelt.length() > 10 ? withPlainSpaces(spelt.substring(11)) : "";
            return new DateSpelling(
                    Shape.FIXED, spelt.substring(0, 4), spelt.substring(5, 7), spelt.substring(8, 10), time);
        }
        String text = withPlainSpaces(spelt);
        Matcher parts = NUMBERS.matcher(text);
        if (parts.matches()) {
            Shape shape =
                    parts.group(1).length() == 4 ? Shape.FIXED : parts.group(2).equals(".") ? Shape.DOTTED : Shape.OPEN;
            return new DateSpelling(shape, parts.group(1), parts.group(3), parts.group(4), timeOf(parts));
        } else if (parts.usePattern(EAST_ASIAN).matches()) {
            return new DateSpelling(Shape.FIXED, parts.group(1), parts.group(2), parts.group(3), timeOf(parts));
        }
        for (Pattern named : List.of(DAY_FIRST, MONTH_FIRST, YEAR_FIRST)) {
            Integer month = parts.usePattern(named).matches() ? MonthNames.number(parts.group("m")) : null;
            if (month != null) {
                return new DateSpelling(
                        Shape.FIXED, parts.group("y"), month.toString(), parts.group("d"), timeOf(parts));
            }
        }
        return null;
    }

    /** Most dates do, and are spared the patterns. */
    private static boolean startsAsIso(String text) {
        if (text.length() != 10
                && (text.length() < 12 || !isDigit(text.charAt(11)) || "T ".indexOf(text.charAt(10)) < 0)) {
            return false;
        }
        for (int i = 0; i < 10; i++) {
            if ((i == 4 || i == 7) ? text.charAt(i) != '-' : !isDigit(text.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }

    static String withPlainSpaces(String text) {
        return text.replace('\u00A0', ' ').replace('\u202F', ' ');
    }

    private static String timeOf(Matcher parts) {
        return requireNonNullElse(parts.group("time"), "");
    }

    /** The day that is meant in this order; null if there is no such day. */
    public @Nullable LocalDate date(DateOrder order) {
        return switch (shape == Shape.FIXED ? DateOrder.YMD : order) {
            case DMY -> date(third, second, first);
            case MDY -> date(third, first, second);
            case YMD -> date(first, second, third);
        };
    }

    /** Whether it could as well be a version, as 1.2.10 could. */
    public boolean mayBeCode() {
        return shape == Shape.DOTTED && third.length() < 4 && first.length() + second.length() < 4;
    }

    private static @Nullable LocalDate date(String yearDigits, String monthDigits, String dayDigits) {
        int year = Integer.parseInt(yearDigits);
        int month = Integer.parseInt(monthDigits);
        int day = Integer.parseInt(dayDigits);
        if (yearDigits.length() == 2) {
            year += year < FIRST_SHORT_YEAR ? 2000 : 1900;
        }
        boolean exists = yearDigits.length() > 1
                && year > 0
                && month >= 1
                && month <= 12
                && day >= 1
                && day <= Month.of(month).length(Year.isLeap(year));
        return exists ? LocalDate.of(year, month, day) : null;
    }
}
