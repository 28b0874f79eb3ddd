package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.function.DatePattern.Field;
import io.thermocline.sql.function.DatePattern.Keyword;
import io.thermocline.sql.function.DatePattern.Literal;
import io.thermocline.sql.function.DatePattern.Part;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads a text by the template of {@code to_date} or {@code to_timestamp}. It is as lenient as PostgreSQL: blanks around
 * a field are skipped, any separator matches any other or none, and either the text or the template may end first.
 */
final class DateReader {
    private static final List<String> ROMAN_MONTHS =
            IntStream.rangeClosed(1, 12).mapToObj(Numerals::roman).toList();

    private final String text;
    private final DateParts found;
    private int at;

    /** Set by FX: each character of the template then takes exactly one of the text. */
    private boolean exact;

    /** The blanks and separators taken since the last field, less those that the template had. */
    private int surplus;

    private DateReader(String text) {
        this.text = text;
        this.found = new DateParts(text);
    }

    static DateParts read(String text, String template) {
        DateReader reader = new DateReader(text);
        List<Part> parts = DatePattern.of(template);
        for (int i = 0; i < parts.size() && reader.at < text.length(); i++) {
            switch (parts.get(i)) {
                case Literal literal -> reader.literal(literal, i == 0);
                case Field field -> reader.field(field, i + 1 < parts.size() && startsWithDigit(parts.get(i + 1)));
            }
        }
        return reader.found;
    }

    private static boolean startsWithDigit(Part part) {
        return switch (part) {
            case Literal literal -> Numerals.isDigit(literal.character());
            case Field field -> field.key().isNumber();
        };
    }

    private void literal(Literal literal, boolean first) {
        if (first) {
            skipBlanks();
        }
        if (exact) {
            skip(1);
        } else if (!literal.quoted() && isSeparator(literal.character())) {
            if (isSeparator(peek())) {
                at++;
            } else {
                surplus--;
            }
        } else if (surplus > 0) {
            surplus--;
        } else {
            skip(1);
        }
    }

    /** A number that another one follows directly has a fixed width; any other takes all the digits there are. */
    private void field(Field field, boolean digitFollows) {
        exact |= field.key() == Keyword.FX;
        skipBlanks();
        found.checkCalendar(field.key());
        if (field.key().isNumber()) {
            number(field, digitFollows && !field.compact() && field.ordinal().isEmpty());
            skip(field.ordinal().length());
        } else {
            word(field, digitFollows);
        }
        surplus = 0;
        skipBlanks();
    }

    private void word(Field field, boolean digitFollows) {
        Keyword key = field.key();
        switch (key) {
            case ERA, ERA_DOTTED -> found.set(Keyword.ERA, oneOf(key.spellings, field), field);
            case MERIDIEM, MERIDIEM_DOTTED -> found.set(Keyword.MERIDIEM, oneOf(key.spellings, field), field);
            case MONTH -> found.set(Keyword.MM, oneOf(DatePattern.MONTHS, field), field);
            case MON -> found.set(Keyword.MM, oneOf(abbreviated(DatePattern.MONTHS), field), field);
            case RM -> found.set(Keyword.MM, oneOf(ROMAN_MONTHS, field), field);
            case DAY -> found.set(Keyword.ID, oneOf(DatePattern.DAYS, field), field);
            case DY -> found.set(Keyword.ID, oneOf(abbreviated(DatePattern.DAYS), field), field);
            case TZH -> {
                // The minus may have been taken for a separator.
                boolean signed = peek() == '+' || peek() == '-' || peek() == ' ';
                found.west = signed ? text.charAt(at++) == '-' : surplus > 0 && text.charAt(at - 1) == '-';
                found.set(key, integer(field, digitFollows ? 2 : 0), field);
            }
            case TZ, OF ->
                throw new SqlException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        "formatting field \"" + field.spelling() + "\" is only supported in to_char");
            default -> {}
        }
    }

    private void number(Field field, boolean fixed) {
        Keyword key = field.key();
        int start = at;
        int value = integer(field, fixed && key != Keyword.Y_YYY ? width(field) : 0);
        int digits = at - start;
        switch (key) {
            case MS, US, FF1, FF2, FF3, FF4, FF5, FF6 -> {
                int missing = Math.max(0, (key == Keyword.MS ? 3 : 6) - digits);
                found.set(key == Keyword.MS ? key : Keyword.US, value * Math.powExact(10L, missing), field);
                found.fractionDigits =
                        key == Keyword.MS || key == Keyword.US ? found.fractionDigits : key.fractionDigits();
            }
            case Y_YYY -> found.set(Keyword.YYYY, value * 1000L + afterComma(field), field);
            case YYYY, IYYY -> found.set(Keyword.YYYY, value, field);
            case YYY, IYY, YY, IY, Y, I -> {
                found.set(Keyword.YYYY, digits < 4 ? nearest2020(value) : value, field);
                found.yearOfCentury = key != Keyword.YYY && key != Keyword.IYY;
            }
            case HH12 -> {
                found.set(Keyword.HH24, value, field);
                found.twelveHours = true;
            }
            case D -> found.set(Keyword.ID, value == 1 ? 7 : value - 1, field);
            case IDDD -> found.set(Keyword.DDD, value, field);
            case IW -> found.set(Keyword.WW, value, field);
            default -> found.set(key, value, field);
        }
    }

    private static int width(Field field) {
        return switch (field.key()) {
            case MS, US, FF1, FF2, FF3, FF4, FF5, FF6 -> field.key().fractionDigits();
            case HH24, HH12, TZM -> 2;
            case IDDD -> 3;
            case ID -> 1;
            default -> field.spelling().length();
        };
    }

    private static int nearest2020(int year) {
        return year + (year < 70 ? 2000 : year < 100 ? 1900 : year < 520 ? 2000 : 1000);
    }

    private int afterComma(Field field) {
        if (peek() != ',') {
            throw Errors.dateFormat("invalid input string for \"Y,YYY\"");
        }
        at++;
        return integer(field, 3);
    }

    /** Reads exactly {@code width} characters, or if that is 0 as many as make a number. */
    private int integer(Field field, int width) {
        while (isBlank(peek())) {
            at++;
        }
        int start = at;
        if (width > text.length() - start) {
            throw Errors.dateFormat("source string too short for \"" + field.spelling() + "\" formatting field");
        }
        at += peek() == '-' || peek() == '+' ? 1 : 0;
        int firstDigit = at;
        while (Numerals.isDigit(peek()) && (width == 0 || at - start < width)) {
            at++;
        }
        if (at == firstDigit || at - start < width) {
            throw invalid(start, width(field), field)
                    .withDetail(
                            at == firstDigit
                                    ? "Value must be an integer."
                                    : "Field requires " + width + " characters, but only " + (at - start)
                                            + " could be parsed.");
        }
        try {
            return Integer.parseInt(text, start, at, 10);
        } catch (NumberFormatException _) {
            throw Errors.dateOverflow("value for \"" + field.spelling() + "\" in source string is out of range");
        }
    }

    /** Takes the longest of the words that is next, in any case, and returns its place in the list from 1. */
    private int oneOf(List<String> words, Field field) {
        String longest = "";
        for (String word : words) {
            if (word.length() > longest.length() && text.regionMatches(true, at, word, 0, word.length())) {
                longest = word;
            }
        }
        if (longest.isEmpty()) {
            int blank = text.indexOf(' ', at);
            throw invalid(at, (blank < 0 ? text.length() : blank) - at, field)
                    .withDetail("The given value did not match any of the allowed values for this field.");
        }
        at += longest.length();
        return words.indexOf(longest) + 1;
    }

    private static List<String> abbreviated(List<String> names) {
        return names.stream().map(name -> name.substring(0, 3)).toList();
    }

    private void skipBlanks() {
        for (; !exact && isBlank(peek()); at++) {
            surplus++;
        }
    }

    private void skip(int characters) {
        at = CodePoints.offset(text, at, characters);
    }

    private int peek() {
        return at < text.length() ? text.charAt(at) : -1;
    }

    private static boolean isBlank(int c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }

    private static boolean isSeparator(int c) {
        return isBlank(c) || (c > ' ' && c < 0x7F && !Character.isLetterOrDigit(c));
    }

    private SqlException invalid(int start, int length, Field field) {
        String value = text.substring(start, CodePoints.offset(text, start, length));
        return Errors.dateFormat("invalid value \"" + value + "\" for \"" + field.spelling() + "\"");
    }
}
