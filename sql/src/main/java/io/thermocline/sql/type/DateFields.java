package io.thermocline.sql.type;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The year, month and day of a literal, as they are found. What a number means depends on its length and on what came
 * before it: a long one that comes first is the year, and otherwise the order is month, day, year.
 */
final class DateFields {
    private static final int UNSET = -1;

    /** Two-digit years run from 1970 to 2069. */
    private static final int FIRST_SHORT_YEAR = 70;

    private static final Map<String, Integer> MONTHS = new HashMap<>(Map.of("sept", 9));

    static {
        for (Month month : Month.values()) {
            String name = month.name().toLowerCase(Locale.ROOT);
            MONTHS.put(name, month.getValue());
            MONTHS.put(name.substring(0, 3), month.getValue());
        }
    }

    private final DateTimeLiteral literal;
    private int year = UNSET;
    private int month = UNSET;
    private int day = UNSET;
    private int dayOfYear = UNSET;
    private boolean shortYear;
    private boolean namedMonth;

    /** The date, if it was given whole and not by fields. */
    private @Nullable LocalDate given;

    DateFields(DateTimeLiteral literal) {
        this.literal = literal;
    }

    static boolean isMonth(String word) {
        return MONTHS.containsKey(word);
    }

    boolean isEmpty() {
        return year == UNSET && month == UNSET && day == UNSET;
    }

    boolean hasMonthAndDay() {
        return month != UNSET && day != UNSET;
    }

    boolean isComplete() {
        return year != UNSET && hasMonthAndDay();
    }

    void set(LocalDate date) {
        require(isEmpty());
        given = date;
        year = month = day = 1;
    }

    void addMonth(String name) {
        Integer named = MONTHS.get(name);
        if (month >= 1 && month <= 31 && day == UNSET && !namedMonth) {
            // As in "8 Jan": the number was the day after all.
            day = month;
            month = UNSET;
        }
        if (named == null || month != UNSET) {
            throw literal.badSyntax();
        }
        month = named;
        namedMonth = true;
    }

    void addNumber(String digits) {
        require(!digits.isEmpty() && !isComplete());
        int value = (int) literal.number(digits, Integer.MAX_VALUE);
        boolean isLong = digits.length() >= 3;
        if (digits.length() == 3 && year != UNSET && month == UNSET && value >= 1 && value <= 366) {
            dayOfYear = value;
            month = day = 1;
        } else if (year == UNSET && (day != UNSET || (isLong && (month == UNSET || namedMonth)))) {
            year = value;
            shortYear = !isLong;
        } else if (month == UNSET) {
            month = value;
        } else {
            day = value;
        }
    }

    /** Takes "19990108" or "990108". */
    void addPacked(String digits) {
        require(isEmpty());
        int monthStart = digits.length() - 4;
        year = (int) literal.number(digits.substring(0, monthStart), Integer.MAX_VALUE);
        month = Integer.parseInt(digits, monthStart, monthStart + 2, 10);
        day = Integer.parseInt(digits, monthStart + 2, digits.length(), 10);
        shortYear = monthStart == 2;
    }

    /** Takes a token such as "1999-01-08" or "08-jan-99", which must leave nothing missing. */
    void addJoined(String token) {
        List<String> numbers = new ArrayList<>();
        int at = 0;
        while (at < token.length()) {
            int start = at;
            at = NumberText.skipDigits(token, start);
            if (at > start) {
                numbers.add(token.substring(start, at));
            } else if (Texts.isLetter(token.charAt(at))) {
                while (at < token.length() && Texts.isLetter(token.charAt(at))) {
                    at++;
                }
                require(month == UNSET);
                addMonth(token.substring(start, at));
            }
            at++;
        }
        numbers.forEach(this::addNumber);
        require(isComplete());
    }

    /** Checks the fields that are there. Returns null if some are missing, and {@code LocalDate.MAX} never. */
    @Nullable
    LocalDate resolve(boolean beforeChrist) {
        if (given != null) {
            return given;
        }
        if (year == 0 && (beforeChrist || !shortYear)) {
            throw literal.fieldOverflow();
        }
        if (month == 0 || month > 12 || day == 0 || day > 31) {
            throw literal.fieldOverflow().withHint("Dates are read as year-month-day or as month/day/year.");
        }
        if (!isComplete()) {
            return null;
        }
        int century = year < FIRST_SHORT_YEAR ? 2000 : 1900;
        int isoYear = beforeChrist ? 1 - year : shortYear ? century + year : year;
        if (day > Month.of(month).length(Year.isLeap(isoYear))) {
            throw literal.fieldOverflow();
        }
        // A year that java.time cannot hold is out of every range; another that is will do for the caller's check.
        int heldYear = Math.clamp(isoYear, -100_000_000, 100_000_000);
        return LocalDate.of(heldYear, month, day).plusDays(dayOfYear == UNSET ? 0 : dayOfYear - 1);
    }

    private void require(boolean wellFormed) {
        if (!wellFormed) {
            throw literal.badSyntax();
        }
    }
}
