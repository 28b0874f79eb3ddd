package io.thermocline.cli.spelling;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number with any of: thousands separators, a decimal point or comma, an exponent, a currency symbol, and a minus
 * sign before it, after it or as brackets.
 *
 * @param digits with the separators and the decimal mark
 * @param exponent such as "E+03", or empty
 * @param currency empty if there is none
 */
public record NumberSpelling(Sign sign, String digits, String exponent, String currency) {
    /** How the sign is written. */
    public enum Sign {
        NONE,
        PLUS,
        MINUS,
        ACCOUNTING
    }

    private static final String SPACES = " \u00A0\u202F\u2009";
    private static final String SEPARATORS = ".,'’" + SPACES;
    private static final int MIN_PHONE_DIGITS = 7;
    private static final Pattern WHOLE =
            Pattern.compile("(?<open>\\()?(?<sign>[-+])?(?:(?<before>\\p{Sc})[" + SPACES + "]*+)?(?<inner>-)?"
                    + "(?<digits>[.,]?\\d(?:[\\d" + SEPARATORS + "]*\\d)?\\.?)(?<exponent>[eE][-+]?\\d{1,4})?"
                    + "(?<trailing>-)?(?:[" + SPACES + "]*+(?<after>\\p{Sc}))?(?<close>\\))?");
    private static final Pattern CODE = Pattern.compile("\\d{1,3}(?:\\.\\d{3}){3}|\\d{3}(?: \\d{3}){2,}|\\d+\\.");

    /** Null if the text is no number under either decimal mark. */
    public static @Nullable NumberSpelling of(String text) {
        int start = text.startsWith("-") ? 1 : 0;
        NumberSpelling number = isBare(text, start)
                ? new NumberSpelling(start == 0 ? Sign.NONE : Sign.MINUS, text.substring(start), "", "")
                : ofDecorated(inAscii(text));
        return number == null || (number.plain(DecimalMark.POINT) == null && number.plain(DecimalMark.COMMA) == null)
                ? null
                : number;
    }

    /** Nearly every number is, and is spared the pattern. */
    private static boolean isBare(String text, int start) {
        for (int i = start; i < text.length(); i++) {
            char c = text.charAt(i);
            if (!isDigit(c) && c != '.' && c != ',') {
                return false;
            }
        }
        return text.length() > start && isDigit(text.charAt(text.length() - 1));
    }

    private static @Nullable NumberSpelling ofDecorated(String text) {
        Matcher parts = WHOLE.matcher(text);
        if (!parts.matches()
                || (parts.group("open") == null) != (parts.group("close") == null)
                || present(parts, "open", "sign", "inner", "trailing") > 1
                || present(parts, "before", "after") > 1) {
            return null;
        }
        Sign sign = present(parts, "open", "trailing") > 0
                ? Sign.ACCOUNTING
                : "+".equals(parts.group("sign"))
                        ? Sign.PLUS
                        : present(parts, "sign", "inner") > 0 ? Sign.MINUS : Sign.NONE;
        return new NumberSpelling(
                sign,
                parts.group("digits"),
                requireNonNullElse(parts.group("exponent"), ""),
                requireNonNullElse(parts.group("before"), requireNonNullElse(parts.group("after"), "")));
    }

    private static int present(Matcher parts, String... groups) {
        int count = 0;
        for (String group : groups) {
            count += parts.start(group) >= 0 ? 1 : 0;
        }
        return count;
    }

    /** Replaces typographic minus signs and full-width forms. */
    private static String inAscii(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            char c = chars[i];
            chars[i] = c == '−' || c == '–' ? '-' : c >= '！' && c <= '～' ? (char) (c - '！' + '!') : c;
        }
        return new String(chars);
    }

    /** As SQL writes it; null if it is no number with this decimal mark. */
    public @Nullable String plain(DecimalMark mark) {
        int point = digits.indexOf(mark.symbol);
        if (point >= 0 && skipDigits(point + 1) < digits.length()) {
            return null;
        }
        String whole = ungrouped(point < 0 ? digits.length() : point);
        if (whole == null) {
            return null;
        }
        boolean negative = sign == Sign.MINUS || sign == Sign.ACCOUNTING;
        if (point < 0 && !negative && exponent.isEmpty()) {
            return whole;
        }
        return (negative ? "-" : "") + whole + (point < 0 ? "" : "." + digits.substring(point + 1)) + exponent;
    }

    /** Groups have three digits. In India, those before the last have two. */
    private @Nullable String ungrouped(int end) {
        int at = skipDigits(0);
        if (at == end) {
            return digits.substring(0, end);
        }
        char separator = digits.charAt(at);
        if (at == 0 || at > 3 || digits.charAt(0) == '0') {
            return null;
        }
        StringBuilder whole = new StringBuilder(end).append(digits, 0, at);
        int size = separator == ',' && at < 3 && skipDigits(at + 1) == at + 3 ? 2 : 3;
        while (at < end) {
            int next = skipDigits(at + 1);
            if (digits.charAt(at) != separator || next - at - 1 != (next == end ? 3 : size)) {
                return null;
            }
            whole.append(digits, at + 1, next);
            at = next;
        }
        return whole.toString();
    }

    /** Whether making a number of it would lose something: the zeros of 00123, or the plus of a telephone number. */
    public boolean isIdentifier() {
        return (digits.length() > 1 && digits.charAt(0) == '0' && isDigit(digits.charAt(1)))
                || (sign == Sign.PLUS
                        && digits.length() >= MIN_PHONE_DIGITS
                        && digits.chars().allMatch(c -> c == ' ' || isDigit(c)));
    }

    /** Whether it is a number only in the company of clearer ones: 192.168.100.200, 555 123 456, 12E3, (1), "1.". */
    public boolean mayBeCode() {
        if (skipDigits(0) == digits.length()) {
            return sign == Sign.ACCOUNTING || (exponent.length() > 1 && isDigit(exponent.charAt(1)));
        }
        return (digits.length() > 10 || digits.endsWith("."))
                && CODE.matcher(digits).matches();
    }

    private int skipDigits(int start) {
        int at = start;
        while (at < digits.length() && isDigit(digits.charAt(at))) {
            at++;
        }
        return at;
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }
}
