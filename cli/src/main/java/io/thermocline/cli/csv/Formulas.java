package io.thermocline.cli.csv;

/**
 * Keeps a spreadsheet from running text as a formula, by the apostrophe that marks text there. Text that already has
 * apostrophes before a formula gets one more, so that taking one off always restores the original.
 */
public final class Formulas {
    private static final String STARTS = "=+-@\t\r＝＋－＠";

    private Formulas() {}

    public static String guard(String text) {
        return isFormula(text) ? "'" + text : text;
    }

    public static String unguard(String text) {
        return text.startsWith("'") && isFormula(text) ? text.substring(1) : text;
    }

    /** Spreadsheets can be set to trim spaces first. */
    private static boolean isFormula(String text) {
        int at = 0;
        while (at < text.length() && text.charAt(at) == '\'') {
            at++;
        }
        while (at < text.length() && (text.charAt(at) == ' ' || text.charAt(at) == '\n')) {
            at++;
        }
        return at < text.length() && STARTS.indexOf(text.charAt(at)) >= 0;
    }
}
