package io.thermocline.io;

import java.util.Locale;

/** Byte counts as people write them. */
public final class Sizes {
    public static final long KIB = 1L << 10;
    public static final long MIB = 1L << 20;
    public static final long GIB = 1L << 30;

    private static final String UNITS = "KMGT";
    private static final java.util.regex.Pattern SIZE =
            java.util.regex.Pattern.compile("(\\d{1,18}) ?(?:([KMGT])(?:I?B)?|B)?");

    private Sizes() {}

    /** Reads {@code 4096}, {@code 256M} or {@code 2 GiB}. Units are powers of 1024. */
    public static long parse(String text) {
        var size = SIZE.matcher(text.strip().toUpperCase(Locale.ROOT));
        if (size.matches()) {
            long number = Long.parseLong(size.group(1));
            int shift = size.group(2) == null ? 0 : 10 * (UNITS.indexOf(size.group(2)) + 1);
            if (number <= Long.MAX_VALUE >> shift) {
                return number << shift;
            }
        }
        throw new RefusedException(
                SqlState.INVALID_PARAMETER,
                "\"" + text + "\" is not a size; write a whole number with K, M, G or T, such as 256M");
    }

    /** Writes a size exactly, in the largest unit that divides it. */
    public static String format(long bytes) {
        int unit = bytes == 0 ? 0 : Math.min(UNITS.length(), Long.numberOfTrailingZeros(bytes) / 10);
        return unit == 0 ? bytes + " bytes" : (bytes >> (10 * unit)) + " " + UNITS.charAt(unit - 1) + "iB";
    }

    /** The same as {@link #parse} and SQL take it: {@code 256M}. */
    public static String abbreviate(long bytes) {
        return format(bytes).replaceAll(" bytes|iB| ", "");
    }
}
