package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Environment;
import org.jspecify.annotations.Nullable;

/** The patterns of LIKE, with a backslash for their escape character. They are matched as they stand, uncompiled. */
public final class LikePattern {
    private static final char ESCAPE = '\\';
    /** Retries between checks for cancellation, less one. */
    private static final int CHECK_MASK = 0x3FF;

    private LikePattern() {}

    /** What every text that matches starts with. */
    public static String literalPrefix(String pattern) {
        StringBuilder prefix = new StringBuilder();
        for (int i = 0; i < pattern.length() && !isWildcard(pattern.charAt(i)); i++) {
            if (pattern.charAt(i) == ESCAPE && ++i == pattern.length()) {
                break;
            }
            prefix.append(pattern.charAt(i));
        }
        return prefix.toString();
    }

    /** For short texts, such as names: it cannot be cancelled. */
    public static boolean matches(String text, String pattern) {
        return matches(text, pattern, false, null);
    }

    /**
     * On a mismatch only the latest {@code %} takes more text: whatever an earlier one could gain by taking more, the
     * latest can too. So the time is at most the product of the lengths.
     */
    static boolean matches(String text, String pattern, boolean ignoreCase, @Nullable Environment e) {
        int t = 0;
        int p = 0;
        int retryText = 0;
        int retryPattern = -1;
        int retries = 0;
        while (t < text.length()) {
            if (p < pattern.length() && pattern.charAt(p) == '%') {
                retryPattern = ++p;
                retryText = t;
                if (p == pattern.length()) {
                    return true;
                }
                continue;
            }
            int c = text.codePointAt(t);
            int next = step(pattern, p, c, ignoreCase);
            if (next >= 0) {
                p = next;
                t += Character.charCount(c);
                continue;
            }
            if (retryPattern < 0) {
                return false;
            }
            if ((++retries & CHECK_MASK) == 0 && e != null) {
                e.checkCancelled();
            }
            p = retryPattern;
            retryText += Character.charCount(text.codePointAt(retryText));
            int first = pattern.codePointAt(p);
            if (!ignoreCase && !isWildcard(first) && first != ESCAPE) {
                retryText = text.indexOf(first, retryText);
                if (retryText < 0) {
                    return false;
                }
            }
            t = retryText;
        }
        while (p < pattern.length() && pattern.charAt(p) == '%') {
            p++;
        }
        return p == pattern.length();
    }

    /** Where the pattern goes on if its item at {@code p} takes the character {@code c}, or else -1. */
    private static int step(String pattern, int p, int c, boolean ignoreCase) {
        if (p == pattern.length()) {
            return -1;
        }
        if (pattern.charAt(p) == '_') {
            return p + 1;
        }
        int at = pattern.charAt(p) == ESCAPE ? p + 1 : p;
        if (at == pattern.length()) {
            throw new SqlException(SqlState.INVALID_ESCAPE_SEQUENCE, "LIKE pattern must not end with escape character");
        }
        int wanted = pattern.codePointAt(at);
        boolean same = wanted == c || (ignoreCase && Character.toLowerCase(wanted) == Character.toLowerCase(c));
        return same ? at + Character.charCount(wanted) : -1;
    }

    /** Rewrites a pattern that has another escape character, or none. */
    static String withStandardEscape(String pattern, String escape) {
        int custom = escapeCharacter(escape);
        StringBuilder out = new StringBuilder();
        boolean escaped = false;
        for (int i = 0; i < pattern.length(); i = pattern.offsetByCodePoints(i, 1)) {
            int c = pattern.codePointAt(i);
            boolean escapes = c == custom && !escaped;
            if (c == ESCAPE && !escapes && !escaped) {
                out.append(ESCAPE);
            }
            out.appendCodePoint(escapes ? ESCAPE : c);
            escaped = escapes;
        }
        return out.toString();
    }

    /** The character of an ESCAPE clause, or -1 if it is empty. */
    static int escapeCharacter(String escape) {
        if (escape.codePointCount(0, escape.length()) > 1) {
            throw new SqlException(SqlState.INVALID_ESCAPE_SEQUENCE, "invalid escape string")
                    .withHint("Escape string must be empty or one character.");
        }
        return escape.isEmpty() ? -1 : escape.codePointAt(0);
    }

    private static boolean isWildcard(int c) {
        return c == '%' || c == '_';
    }
}
