package io.thermocline.cli.text;

import java.util.Locale;
import org.jline.utils.WCWidth;

/** Text as a terminal shows it. */
public final class Display {
    private static final int TAB_STOP = 8;
    private static final int EXCERPT_CHARS = 60;

    private Display() {}

    /** One line, with tabs expanded and other control characters spelt out, so that data cannot drive the terminal. */
    public static String printable(String text) {
        if (isPlainAscii(text)) {
            return text;
        }
        StringBuilder shown = new StringBuilder();
        int measured = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '\t' -> {
                    shown.repeat(' ', TAB_STOP - width(shown.substring(measured)) % TAB_STOP);
                    measured = shown.length();
                }
                case '\r' -> shown.append("\\r");
                case '\n' -> shown.append("\\n");
                default -> shown.append(Character.isISOControl(c) ? "\\x%02X".formatted((int) c) : c);
            }
        }
        return shown.toString();
    }

    /** The columns that printable text takes. */
    public static int width(String text) {
        if (isPlainAscii(text)) {
            return text.length();
        }
        return text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
    }

    /** The start of a value, for a message. */
    public static String excerpt(String text) {
        return printable(clip(text, EXCERPT_CHARS));
    }

    /** At most about {@code length} chars, with dots for the rest. */
    public static String clip(String text, int length) {
        if (text.length() <= length) {
            return text;
        }
        return text.substring(0, Character.isLowSurrogate(text.charAt(length)) ? length - 1 : length) + "...";
    }

    /** "1 row", "1,200 rows". */
    public static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    private static boolean isPlainAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }
}
