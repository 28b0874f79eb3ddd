package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads floats as C's {@code strtod} does, and prints the fewest digits that read back as the same value. */
final class FloatText {
    private static final Pattern DECIMAL = Pattern.compile("[+-]?([0-9]++\\.?[0-9]*+|\\.[0-9]++)(?:[eE][+-]?[0-9]++)?");
    private static final Pattern HEXADECIMAL = Pattern.compile(
            "[+-]?0x(\\p{XDigit}++\\.?\\p{XDigit}*+|\\.\\p{XDigit}++)(p[+-]?[0-9]++)?", Pattern.CASE_INSENSITIVE);

    /** The powers of ten that are written out in full. */
    private static final int MIN_PLAIN_EXPONENT = -4;

    private static final int MAX_PLAIN_REAL_EXPONENT = 5;
    private static final int MAX_PLAIN_DOUBLE_EXPONENT = 14;

    private FloatText() {}

    static double parse(String text, TypeKind kind) {
        String number = Texts.trimSpace(text);
        Matcher matcher = DECIMAL.matcher(number);
        if (!matcher.matches()) {
            matcher = HEXADECIMAL.matcher(number);
            if (!matcher.matches()) {
                return parseSpecial(text, kind);
            }
            number += matcher.group(2) == null ? "p0" : "";
        }
        double value = kind == TypeKind.REAL ? Float.parseFloat(number) : Double.parseDouble(number);
        if (Double.isInfinite(value) || (value == 0 && matcher.group(1).chars().anyMatch(c -> c != '0' && c != '.'))) {
            throw outOfRange(text, kind);
        }
        return value;
    }

    private static double parseSpecial(String text, TypeKind kind) {
        return switch (Texts.trimSpace(text).toLowerCase(Locale.ROOT)) {
            case "nan", "+nan", "-nan" -> Double.NaN;
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> throw TextForm.invalid(kind, text);
        };
    }

    static SqlException outOfRange(String text, TypeKind kind) {
        return new SqlException(
                SqlState.NUMERIC_OUT_OF_RANGE, "\"" + text + "\" is out of range for type " + kind.sqlName);
    }

    static String format(float value) {
        float size = Math.abs(value);
        if (size == 0 || !Float.isFinite(size)) {
            return formatSpecial(value);
        }
        BigDecimal digits = size >= Float.MIN_NORMAL && size < 0x1p24f
                ? new BigDecimal(Float.toString(size))
                : shortest(size, size - Math.nextDown(size), Math.ulp(size));
        return layOut(value < 0, digits, MAX_PLAIN_REAL_EXPONENT);
    }

    static String format(double value) {
        double size = Math.abs(value);
        if (size == 0 || !Double.isFinite(size)) {
            return formatSpecial(value);
        }
        BigDecimal digits = size >= Double.MIN_NORMAL && size < 0x1p53
                ? BigDecimal.valueOf(size)
                : shortest(size, size - Math.nextDown(size), Math.ulp(size));
        return layOut(value < 0, digits, MAX_PLAIN_DOUBLE_EXPONENT);
    }

    private static String formatSpecial(double value) {
        return Double.toString(value).replace("0.0", "0");
    }

    /**
     * The shortest decimal that is nearer to the value than to its neighbours. Java's own digits differ from these at
     * the ends of the range: it gives a tiny value two digits where one will do, and may give a large value a decimal
     * that lies exactly halfway to its neighbour.
     */
    private static BigDecimal shortest(double value, double gapBelow, double gapAbove) {
        BigDecimal exact = new BigDecimal(value);
        BigDecimal low = exact.subtract(new BigDecimal(gapBelow).divide(BigDecimal.TWO));
        BigDecimal high = exact.add(new BigDecimal(gapAbove).divide(BigDecimal.TWO));
        for (int digits = 1; ; digits++) {
            // Above a power of two the gap is wider, so the decimal above may serve where the nearest does not.
            for (RoundingMode mode : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP)) {
                BigDecimal candidate = exact.round(new MathContext(digits, mode));
                if (candidate.compareTo(low) > 0 && candidate.compareTo(high) < 0) {
                    return candidate;
                }
            }
        }
    }

    private static String layOut(boolean negative, BigDecimal size, int maxPlainExponent) {
        BigDecimal digits = (negative ? size.negate() : size).stripTrailingZeros();
        int exponent = digits.precision() - digits.scale() - 1;
        if (exponent >= MIN_PLAIN_EXPONENT && exponent <= maxPlainExponent) {
            return digits.toPlainString();
        }
        return digits.scaleByPowerOfTen(-exponent).toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }
}
