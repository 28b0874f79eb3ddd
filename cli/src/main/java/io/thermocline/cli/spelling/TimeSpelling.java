package io.thermocline.cli.spelling;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A time of day on the 24-hour or the 12-hour clock. */
public record TimeSpelling(boolean hasZone, boolean isMidnight) {
    private static final Pattern TIME = Pattern.compile(
            "(?<hour>[01]?\\d|2[0-3])(?<rest>:[0-5]\\d(?::[0-5]\\d(?:[.,]\\d{1,9})?)?)(?: ?(?<half>[ap])\\.?m\\.?)?"
                    + "(?: ?(?<zone>Z|UTC|GMT|[-+](?:0\\d|1[0-5])(?::?[0-5]\\d)?(?::[0-5]\\d)?))?",
            Pattern.CASE_INSENSITIVE);

    /** Null if the text is not clearly a time. SQL knows more spellings than these. */
    public static @Nullable TimeSpelling of(String text) {
        Matcher parts = TIME.matcher(DateSpelling.withPlainSpaces(text));
        if (!parts.matches()) {
            return null;
        }
        int hour = Integer.parseInt(parts.group("hour"));
        String half = parts.group("half");
        if (half != null && hour > 12) {
            return null;
        }
        boolean firstHour = half == null ? hour == 0 : hour % 12 == 0 && half.equalsIgnoreCase("a");
        return new TimeSpelling(
                parts.group("zone") != null,
                firstHour && parts.group("rest").chars().noneMatch(c -> c >= '1' && c <= '9'));
    }

    /** As SQL reads it. */
    public static String plain(String text) {
        return DateSpelling.withPlainSpaces(text)
                .replace(',', '.')
                .replace(".m.", "m")
                .replace(".M.", "M")
                .replace(".m", "m")
                .replace(".M", "M");
    }
}
