package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads what the templates for dates and for numbers have in common: keywords in either case, and quoted text. */
final class Template {
    /** Keeps the parts of a template, each of which is an object, small. */
    private static final int MAX_LENGTH = 10_000;

    private final String text;
    private int at;

    Template(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new SqlException(
                    SqlState.LIMIT_EXCEEDED, "format string is longer than " + MAX_LENGTH + " characters");
        }
        this.text = text;
    }

    boolean hasMore() {
        return at < text.length();
    }

    char peek() {
        return text.charAt(at);
    }

    boolean acceptExactly(String word) {
        boolean found = text.startsWith(word, at);
        at += found ? word.length() : 0;
        return found;
    }

    /** Takes a keyword in upper or in lower case, and returns it as it is written; null if it is not next. */
    @Nullable
    String accept(String keyword) {
        String lower = keyword.toLowerCase(Locale.ROOT);
        return acceptExactly(keyword) ? keyword : acceptExactly(lower) ? lower : null;
    }

    /** Takes one character, or all that stands in double quotes. */
    String literal() {
        if (!acceptExactly("\"")) {
            return acceptExactly("\\\"") ? "\"" : next();
        }
        StringBuilder quoted = new StringBuilder();
        while (hasMore() && !acceptExactly("\"")) {
            if (at + 1 < text.length()) {
                acceptExactly("\\");
            }
            quoted.append(next());
        }
        return quoted.toString();
    }

    private String next() {
        int start = at;
        at = text.offsetByCodePoints(at, 1);
        return text.substring(start, at);
    }

    /** A word in the case of the keyword that asks for it: upper, lower, or else as it is. */
    static String inCaseOf(String keyword, String word) {
        if (Character.isLowerCase(keyword.charAt(0))) {
            return word.toLowerCase(Locale.ROOT);
        }
        return Character.isLowerCase(keyword.charAt(1)) ? word : word.toUpperCase(Locale.ROOT);
    }
}
