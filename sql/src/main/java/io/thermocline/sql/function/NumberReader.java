package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.function.NumberPattern.Keyword;
import io.thermocline.sql.function.NumberPattern.Part;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** {@code to_number}. Each part of the template takes about one character, and keeps it if it is a digit, point or sign. */
final class NumberReader {
    private final String text;
    private final NumberPattern pattern;
    private final StringBuilder digits = new StringBuilder();
    private int at;

    /** A blank until a sign is found. */
    private char sign = ' ';

    /** Negative until the point is found. */
    private int decimals = -1;

    private NumberReader(String text, NumberPattern pattern) {
        this.text = text;
        this.pattern = pattern;
    }

    static @Nullable BigDecimal read(String text, String template) {
        NumberPattern pattern = NumberPattern.of(template);
        if (pattern.has(Keyword.RN) || pattern.has(Keyword.EEEE)) {
            throw SqlException.unsupported(
                    "for input, \"" + (pattern.has(Keyword.RN) ? Keyword.RN : Keyword.EEEE) + "\"");
        }
        return template.isEmpty() ? null : new NumberReader(text, pattern).read();
    }

    private BigDecimal read() {
        for (Part part : pattern.parts()) {
            switch (part.key()) {
                case NINE, ZERO, POINT -> readPlace(part.key() != Keyword.POINT);
                case COMMA -> at += peek() == ',' ? 1 : 0;
                case L -> skipWords(1);
                case TH -> skipWords(pattern.has(Keyword.POINT) ? 0 : 2);
                case MI -> readSign("-");
                case PL -> readSign("+");
                case SG -> readSign("+-");
                case TEXT -> at = CodePoints.offset(text, at, CodePoints.length(part.text()));
                case EEEE, FM, PR, RN, S, V -> {}
            }
        }
        if (digits.isEmpty()) {
            throw new SqlException(
                    SqlState.INVALID_TEXT_REPRESENTATION, "invalid input syntax for type numeric: \"" + text + "\"");
        }
        BigDecimal number = new BigDecimal(new BigInteger(digits.toString()), Math.max(decimals, 0));
        if (number.signum() != 0 && Decimals.exponent(number) >= pattern.wholeDigits()) {
            throw Errors.outOfRange("numeric field overflow");
        }
        if (pattern.shift() > 0) {
            number = Decimals.multiply(number, Decimals.power(BigDecimal.TEN, BigDecimal.valueOf(-pattern.shift())));
        }
        return sign == '-' ? number.negate() : number;
    }

    private void readPlace(boolean maySign) {
        at += peek() == ' ' ? 1 : 0;
        if (maySign
                && digits.isEmpty()
                && !acceptSign("+-")
                && sign == ' '
                && pattern.has(Keyword.PR)
                && peek() == '<') {
            sign = '-';
            at++;
        }
        int c = peek();
        if (Numerals.isDigit(c) && decimals < pattern.decimals()) {
            digits.append((char) c);
            decimals += decimals < 0 ? 0 : 1;
        } else if (c == '.' && decimals < 0 && pattern.has(Keyword.POINT)) {
            decimals = 0;
        } else {
            // A number that is shorter than its template meets its sign early.
            boolean signFollows = pattern.has(Keyword.MI) || pattern.has(Keyword.PL) || pattern.has(Keyword.SG);
            if (!(signFollows && !digits.isEmpty() && acceptSign("+-"))) {
                at = CodePoints.offset(text, at, 1);
            }
            return;
        }
        at++;
        if (pattern.has(Keyword.S) && !digits.isEmpty()) {
            acceptSign("+-");
        }
    }

    private void readSign(String signs) {
        if (!acceptSign(signs)) {
            skipWords(1);
        }
    }

    private boolean acceptSign(String signs) {
        boolean found = sign == ' ' && signs.indexOf(peek()) >= 0;
        if (found) {
            sign = text.charAt(at++);
        }
        return found;
    }

    /** Skips characters that cannot be part of a number. */
    private void skipWords(int count) {
        for (int i = 0; i < count && "0123456789.,+-".indexOf(peek()) < 0; i++) {
            at = CodePoints.offset(text, at, 1);
        }
    }

    private int peek() {
        return at < text.length() ? text.charAt(at) : -1;
    }
}
