package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Reads integers and numerics. */
final class NumberText {
    private static final Pattern NOT_FINITE = Pattern.compile("nan|[+-]?inf(?:inity)?", Pattern.CASE_INSENSITIVE);
    private static final int MAX_EXPONENT = Integer.MAX_VALUE / 2 - 1;

    private NumberText() {}

    static long parseInteger(String text, TypeKind kind) {
        String number = Texts.trimSpace(text);
        int start = skipSign(number, 0);
        int end = skipDigits(number, start);
        if (end == start) {
            throw TextForm.invalid(kind, text);
        }
        long value;
        try {
            value = Long.parseLong(number, 0, end, 10);
        } catch (NumberFormatException _) {
            throw outOfRange(text, kind);
        }
        if (!Numbers.fits(value, kind)) {
            throw outOfRange(text, kind);
        }
        if (end < number.length()) {
            throw TextForm.invalid(kind, text);
        }
        return value;
    }

    private static SqlException outOfRange(String text, TypeKind kind) {
        return new SqlException(
                SqlState.NUMERIC_OUT_OF_RANGE, "value \"" + text + "\" is out of range for type " + kind.sqlName);
    }

    /** Measures the number before making it, since a short text can stand for a huge one. */
    static BigDecimal parseNumeric(String text) {
        String number = Texts.trimSpace(text);
        int start = skipSign(number, 0);
        int point = skipDigits(number, start);
        int end = number.startsWith(".", point) ? skipDigits(number, point + 1) : point;
        int fractionDigits = Math.max(0, end - point - 1);
        if (point == start && fractionDigits == 0) {
            throw NOT_FINITE.matcher(number).matches() ? Numbers.notFinite() : TextForm.invalid(TypeKind.NUMERIC, text);
        }
        int exponent = end == number.length() ? 0 : exponent(number, end, text);
        int scale = fractionDigits - exponent;
        int first = start;
        while (first < end && (first == point || number.charAt(first) == '0')) {
            first++;
        }
        int wholeDigits = point - first + (first > point ? 1 : 0) + exponent;
        if (scale > Numbers.MAX_SCALE || (first < end && wholeDigits > Numbers.MAX_WHOLE_DIGITS)) {
            throw Numbers.overflow();
        }
        return Numbers.checked(new BigDecimal(number));
    }

    private static int exponent(String number, int at, String text) {
        int digits = skipSign(number, at + 1);
        if ((number.charAt(at) != 'e' && number.charAt(at) != 'E')
                || digits == number.length()
                || skipDigits(number, digits) < number.length()) {
            throw TextForm.invalid(TypeKind.NUMERIC, text);
        }
        double exponent = Double.parseDouble(number.substring(at + 1));
        if (Math.abs(exponent) > MAX_EXPONENT) {
            throw Numbers.overflow();
        }
        return (int) exponent;
    }

    private static int skipSign(String text, int at) {
        return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
    }

    static int skipDigits(String text, int start) {
        int at = start;
        while (at < text.length() && Texts.isDigit(text.charAt(at))) {
            at++;
        }
        return at;
    }
}
