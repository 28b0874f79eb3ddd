package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The text of a date, time or interval: its tokens, the numbers within them, and the errors that quote it. */
final class DateTimeLiteral {
    private static final int MAX_TOKENS = 25;
    private static final int MAX_TOKEN_LENGTH = 255;

    /** The labels that a digit may follow at once, as in "1h30m" and "T1200". */
    private static final Set<String> LABELS = Set.of("y", "m", "d", "h", "mm", "s", "t", "j", "jd", "julian");

    enum Shape {
        /** "19990108", "1.5". */
        NUMBER,
        /** "january", "pm", "-infinity". */
        WORD,
        /** Parts joined by other than colons: "1999-01-08", "08-jan-99", "europe/paris", "040506-08". */
        JOINED,
        /** "04:05:06.789". */
        CLOCK,
        /** "-08:00", "+1.5". */
        SIGNED
    }

    /** A token's text is in lower case. */
    record Token(Shape shape, String text) {}

    private final String text;
    private final TypeKind kind;
    private int position;

    DateTimeLiteral(String text, TypeKind kind) {
        this.text = text;
        this.kind = kind;
    }

    List<Token> tokens() {
        List<Token> tokens = new ArrayList<>();
        while (position < text.length()) {
            int start = position;
            Shape shape = scan();
            if (shape != null) {
                if (tokens.size() == MAX_TOKENS || position - start > MAX_TOKEN_LENGTH) {
                    throw badSyntax();
                }
                String token = text.substring(start, position).toLowerCase(Locale.ROOT);
                boolean spaced = token.length() > 1 && Texts.isSpace(token.charAt(1));
                tokens.add(new Token(shape, spaced ? token.charAt(0) + Texts.trimSpace(token.substring(1)) : token));
            }
        }
        return tokens;
    }

    /** Passes one token, or one character of space or punctuation and returns null. */
    private @Nullable Shape scan() {
        int c = peek();
        if (Texts.isDigit(c)) {
            return scanFromDigit();
        }
        if (Texts.isLetter(c)) {
            return scanFromLetter();
        }
        position++;
        if (c == '.') {
            skip(Texts::isDigit);
            return Shape.NUMBER;
        }
        if (c == '+' || c == '-') {
            return scanAfterSign();
        }
        if (!Texts.isSpace(c) && (c < ' ' || c > '~')) {
            throw badSyntax();
        }
        return null;
    }

    private Shape scanFromDigit() {
        skip(Texts::isDigit);
        int delimiter = peek();
        if (delimiter == ':') {
            skip(c -> Texts.isDigit(c) || c == ':' || c == '.');
            return Shape.CLOCK;
        }
        if (!joins(delimiter)) {
            return Shape.NUMBER;
        }
        position++;
        if (!skip(Texts::isDigit)) {
            skip(c -> Texts.isDigit(c) || Texts.isLetter(c) || c == delimiter);
            return Shape.JOINED;
        }
        boolean thirdPart = skip(c -> Texts.isDigit(c) || c == delimiter);
        return delimiter == '.' && !thirdPart ? Shape.NUMBER : Shape.JOINED;
    }

    private Shape scanFromLetter() {
        int start = position;
        skip(Texts::isLetter);
        String word = text.substring(start, position).toLowerCase(Locale.ROOT);
        boolean keyword = LABELS.contains(word) || DateTimeParser.isKeyword(word);
        if (joins(peek()) || ((peek() == '+' || Texts.isDigit(peek())) && !keyword)) {
            skip(c -> Texts.isDigit(c) || Texts.isLetter(c) || "+-/_.:".indexOf(c) >= 0);
            return Shape.JOINED;
        }
        return Shape.WORD;
    }

    private Shape scanAfterSign() {
        skip(Texts::isSpace);
        if (skip(Texts::isDigit)) {
            skip(c -> Texts.isDigit(c) || c == ':' || c == '.' || c == '-');
            return Shape.SIGNED;
        }
        if (skip(Texts::isLetter)) {
            return Shape.WORD;
        }
        throw badSyntax();
    }

    private static boolean joins(int c) {
        return c == '-' || c == '/' || c == '.';
    }

    private int peek() {
        return position < text.length() ? text.charAt(position) : -1;
    }

    private boolean skip(IntPredicate wanted) {
        int start = position;
        while (position < text.length() && wanted.test(text.charAt(position))) {
            position++;
        }
        return position > start;
    }

    /** Reads digits, of which there may be none, as a number no greater than {@code max}. */
    long number(String digits, long max) {
        if (NumberText.skipDigits(digits, 0) < digits.length()) {
            throw badSyntax();
        }
        long value = 0;
        for (int i = 0; i < digits.length(); i++) {
            int digit = digits.charAt(i) - '0';
            if (value > Math.floorDiv(max - digit, 10)) {
                throw fieldOverflow();
            }
            value = value * 10 + digit;
        }
        return value;
    }

    /** What comes before the point of a decimal. */
    static String whole(String decimal) {
        int point = decimal.indexOf('.');
        return point < 0 ? decimal : decimal.substring(0, point);
    }

    /** The value of what comes after the point of a decimal. */
    double fraction(String decimal) {
        int point = decimal.indexOf('.');
        if (point < 0) {
            return 0;
        }
        if (NumberText.skipDigits(decimal, point + 1) < decimal.length()) {
            throw badSyntax();
        }
        return Double.parseDouble("0" + decimal.substring(point));
    }

    long fractionMicros(String seconds) {
        return (long) Math.rint(fraction(seconds) * DateTimes.MICROS_PER_SECOND);
    }

    /** Reads "h:m:s", or "h:m", which is "m:s" if it has a fraction or the caller prefers that. */
    Clock clock(String token, boolean preferSeconds) {
        String[] parts = token.split(":", -1);
        if (parts.length > 3) {
            throw badSyntax();
        }
        if (parts.length == 3) {
            return clock(parts[0], parts[1], parts[2]);
        }
        return preferSeconds || parts[1].contains(".") ? clock("", parts[0], parts[1]) : clock(parts[0], parts[1], "");
    }

    /** The seconds may be 60, for a leap second. */
    Clock clock(String hours, String minutes, String seconds) {
        long fraction = fractionMicros(seconds);
        return new Clock(
                number(hours, Long.MAX_VALUE),
                number(minutes, 59) * DateTimes.MICROS_PER_MINUTE
                        + number(whole(seconds), 60) * DateTimes.MICROS_PER_SECOND
                        + fraction);
    }

    record Clock(long hours, long microsPastHour) {}

    SqlException badSyntax() {
        String type = kind == TypeKind.TIMESTAMPTZ ? kind.sqlName : kind.internalName;
        return error(SqlState.INVALID_DATETIME_FORMAT, "invalid input syntax for type " + type);
    }

    SqlException fieldOverflow() {
        return kind == TypeKind.INTERVAL
                ? error(SqlState.INTERVAL_OVERFLOW, "interval field value out of range")
                : error(SqlState.DATETIME_OVERFLOW, "date/time field value out of range");
    }

    SqlException error(SqlState state, String problem) {
        return new SqlException(state, problem + ": \"" + text + "\"");
    }
}
