package io.thermocline.sql.function;

import io.thermocline.sql.function.NumberPattern.Keyword;
import io.thermocline.sql.function.NumberPattern.Part;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * {@code to_char} for numbers. The number is first laid out with one character for each digit or point of the template,
 * and those are then dealt out among the template's other parts.
 */
final class NumberWriter {
    private static final int ROMAN_WIDTH = 15;
    private static final int REAL_DIGITS = 6;
    private static final int DOUBLE_DIGITS = 15;

    /** In a layout, a place that is left out rather than left blank. */
    private static final char NOTHING = '_';

    private final NumberPattern pattern;
    private final boolean negative;
    private final boolean compact;
    private final String layout;
    private final StringBuilder out = new StringBuilder();
    private int place;
    private boolean signPending;
    private boolean afterDigit;

    private NumberWriter(NumberPattern pattern, boolean negative, String magnitude) {
        this.pattern = pattern;
        this.negative = negative;
        this.compact = pattern.has(Keyword.FM);
        this.layout = layOut(magnitude);
        this.signPending = !pattern.has(Keyword.MI) && !pattern.has(Keyword.SG);
    }

    static String write(Number value, String template) {
        NumberPattern pattern = NumberPattern.of(template);
        boolean floating = value instanceof Double || value instanceof Float;
        if (floating && !Double.isFinite(value.doubleValue())) {
            return notFinite(value.doubleValue(), pattern);
        }
        BigDecimal exact = floating
                ? new BigDecimal(value.doubleValue())
                : value instanceof BigDecimal d ? d : BigDecimal.valueOf(value.longValue());
        RoundingMode rounding = floating ? RoundingMode.HALF_EVEN : RoundingMode.HALF_UP;
        if (pattern.has(Keyword.RN)) {
            return roman(exact.setScale(0, rounding), pattern);
        }
        if (pattern.has(Keyword.EEEE)) {
            return scientific(exact, new MathContext(pattern.decimals() + 1, rounding));
        }
        BigDecimal shifted = exact.movePointRight(pattern.shift());
        int decimals = pattern.decimals();
        if (floating) {
            // A float shows no more digits than it is sure of.
            int sure = value instanceof Float ? REAL_DIGITS : DOUBLE_DIGITS;
            decimals = Math.clamp(sure - shifted.setScale(0, rounding).precision(), 0, decimals);
        }
        BigDecimal rounded = shifted.setScale(decimals, rounding);
        return new NumberWriter(
                        pattern,
                        (floating ? exact : rounded).signum() < 0,
                        rounded.abs().toPlainString())
                .write();
    }

    private static String notFinite(double value, NumberPattern pattern) {
        if (pattern.has(Keyword.RN)) {
            return roman(BigDecimal.ZERO, pattern);
        }
        if (pattern.has(Keyword.EEEE)) {
            return " " + "#".repeat(pattern.wholeDigits()) + "." + "#".repeat(pattern.decimals() + "e+00".length());
        }
        return new NumberWriter(pattern, value < 0, Double.toString(Math.abs(value))).write();
    }

    private static String roman(BigDecimal number, NumberPattern pattern) {
        boolean fits = number.signum() > 0 && number.compareTo(BigDecimal.valueOf(Numerals.MAX_ROMAN)) <= 0;
        String numeral = fits ? Numerals.roman(number.intValue()) : "#".repeat(ROMAN_WIDTH);
        String padded = pattern.has(Keyword.FM) ? numeral : " ".repeat(ROMAN_WIDTH - numeral.length()) + numeral;
        StringBuilder out = new StringBuilder();
        for (Part part : pattern.parts()) {
            out.append(
                    part.key() == Keyword.RN
                            ? Template.inCaseOf(part.text(), padded)
                            : part.key() == Keyword.TEXT ? part.text() : "");
        }
        return out.toString();
    }

    private static String scientific(BigDecimal number, MathContext digits) {
        BigDecimal rounded = number.abs().round(digits);
        int exponent = rounded.signum() == 0 ? 0 : Decimals.exponent(rounded);
        BigDecimal mantissa =
                rounded.movePointLeft(exponent).setScale(digits.getPrecision() - 1, RoundingMode.UNNECESSARY);
        return (number.signum() < 0 ? "-" : " ")
                + mantissa.toPlainString()
                + (exponent < 0 ? "e" : "e+")
                + Numerals.padded(exponent, 2);
    }

    private String layOut(String magnitude) {
        int point = magnitude.indexOf('.');
        String whole = point < 0 ? magnitude : magnitude.substring(0, point);
        String fraction = point < 0 ? "" : magnitude.substring(point);
        int width = pattern.wholeDigits();
        if (whole.length() > width) {
            // A number below one needs no place before the point, but PostgreSQL wants one.
            whole = "#".repeat(width);
            fraction = "." + "#".repeat(pattern.decimals());
        }
        int kept = fraction.length();
        while (compact && kept > 1 && fraction.charAt(kept - 1) == '0' && width + kept - 1 > pattern.zerosEnd()) {
            kept--;
        }
        boolean dropsZero = whole.equals("0") && kept > 1 && pattern.firstZero() >= width;
        String digits = dropsZero ? "" : whole;
        StringBuilder places = new StringBuilder();
        while (places.length() < width - digits.length()) {
            places.append(places.length() >= pattern.firstZero() ? '0' : ' ');
        }
        places.append(digits).append(fraction, 0, kept);
        int count = width + (pattern.has(Keyword.POINT) ? 1 + pattern.decimals() : 0);
        places.repeat(NOTHING, Math.max(0, count - places.length())).setLength(count);
        return places.toString();
    }

    private String write() {
        for (Part part : pattern.parts()) {
            switch (part.key()) {
                case NINE, ZERO, POINT -> writePlace();
                case COMMA -> out.append(afterDigit ? "," : blank());
                case L -> out.append(' ');
                case MI -> out.append(negative ? "-" : blank());
                case PL -> out.append(negative ? blank() : "+");
                case SG -> out.append(sign());
                case TH -> out.append(ordinal(part.text()));
                case TEXT -> out.append(part.text());
                case EEEE, FM, PR, RN, S, V -> {}
            }
        }
        return out.toString();
    }

    private void writePlace() {
        char c = layout.charAt(place++);
        if (signPending && c != ' ') {
            signPending = false;
            out.append(leadingSign());
        }
        afterDigit = c != ' ' && c != '.' && c != NOTHING;
        out.append(c == NOTHING ? "" : c == ' ' ? blank() : String.valueOf(c));
        if (place == layout.length()) {
            out.append(trailingSign());
        }
    }

    private String leadingSign() {
        if (pattern.has(Keyword.S)) {
            return pattern.signLeads() ? sign() : "";
        }
        return !negative ? blank() : pattern.has(Keyword.PR) ? "<" : "-";
    }

    private String trailingSign() {
        if (pattern.has(Keyword.S)) {
            return pattern.signLeads() ? "" : sign();
        }
        return !pattern.has(Keyword.PR) ? "" : negative ? ">" : blank();
    }

    private String ordinal(String keyword) {
        boolean applies = !negative
                && !pattern.has(Keyword.POINT)
                && !layout.isEmpty()
                && Numerals.isDigit(layout.charAt(layout.length() - 1));
        return applies ? Template.inCaseOf(keyword, Numerals.ordinalSuffix(layout)) : "";
    }

    private String sign() {
        return negative ? "-" : "+";
    }

    private String blank() {
        return compact ? "" : " ";
    }
}
