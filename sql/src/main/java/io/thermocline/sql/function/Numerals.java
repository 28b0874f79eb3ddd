package io.thermocline.sql.function;

import java.util.List;

/** Numbers as the templates spell them. */
final class Numerals {
    static final int MAX_ROMAN = 3999;

    private static final List<String> ROMAN_DIGITS =
            List.of("M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I");
    private static final int[] ROMAN_VALUES = {1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1};

    private Numerals() {}

    static String roman(int number) {
        StringBuilder out = new StringBuilder();
        int left = number;
        for (int i = 0; i < ROMAN_VALUES.length; i++) {
            out.repeat(ROMAN_DIGITS.get(i), left / ROMAN_VALUES[i]);
            left %= ROMAN_VALUES[i];
        }
        return out.toString();
    }

    /** What follows the digits in 1st, 12th or 23rd. */
    static String ordinalSuffix(String digits) {
        boolean teen = digits.length() > 1 && digits.charAt(digits.length() - 2) == '1';
        return switch (teen ? '0' : digits.charAt(digits.length() - 1)) {
            case '1' -> "st";
            case '2' -> "nd";
            case '3' -> "rd";
            default -> "th";
        };
    }

    /** With zeros between the sign and the digits, to make at least {@code width} of those. */
    static String padded(long number, int width) {
        String digits = Long.toString(Math.abs(number));
        return (number < 0 ? "-" : "") + "0".repeat(Math.max(0, width - digits.length())) + digits;
    }

    static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }
}
