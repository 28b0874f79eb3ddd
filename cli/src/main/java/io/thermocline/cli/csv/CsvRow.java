package io.thermocline.cli.csv;

import java.util.BitSet;
import java.util.List;

/**
 * One record.
 *
 * @param line where it starts, from 1
 * @param quoted the indexes of the fields that stood in quotes
 */
public record CsvRow(long line, List<String> fields, BitSet quoted) {
    /** NULL, where it stands without quotes. It tells a row of NULLs from an empty row, which is skipped. */
    public static final String NULL_MARK = "\\N";

    public int size() {
        return fields.size();
    }

    public boolean isQuoted(int index) {
        return quoted.get(index);
    }

    /** The field without the blanks around it; empty past the last one. */
    public String stripped(int index) {
        return index < size() ? strip(fields.get(index)) : "";
    }

    /** The number of fields up to the last that is not blank. */
    public int extent() {
        int extent = size();
        while (extent > 0 && stripped(extent - 1).isEmpty()) {
            extent--;
        }
        return extent;
    }

    /** Whether there is nothing but separators and blanks. */
    public boolean isEmpty() {
        return quoted.isEmpty() && extent() == 0;
    }

    /** The line on which a field starts, which is a later one if those before it hold line breaks. */
    public long lineOf(int index) {
        long found = line;
        for (int i = quoted.nextSetBit(0); i >= 0 && i < index; i = quoted.nextSetBit(i + 1)) {
            found += (fields.get(i) + ".").lines().count() - 1;
        }
        return found;
    }

    static String strip(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isBlank(text.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** Fixed-width exports pad with NUL, and DOS ended a file with Ctrl-Z. */
    private static boolean isBlank(char c) {
        return c <= ' ' ? Character.isWhitespace(c) || c == 0 || c == 0x1A : c == '\u00A0' || c == '\uFEFF';
    }
}
