package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.List;

/** The patterns of SIMILAR TO, which are LIKE's wildcards within a regular expression that must match the whole text. */
final class SimilarPattern {
    /** What the first and the second escaped quote become. They enclose the part that {@code substring} returns. */
    private static final List<String> SEPARATORS = List.of("){1,1}?(", "){1,1}(?:");

    private SimilarPattern() {}

    static String toRegex(String pattern, String escape) {
        int escapeCharacter = LikePattern.escapeCharacter(escape);
        // The matcher takes the first match it finds, so the part before a separator must be told to take little.
        boolean reluctant = !escape.isEmpty() && pattern.contains(escape + '"');
        StringBuilder out = new StringBuilder("^(?:");
        boolean escaped = false;
        boolean inBrackets = false;
        int separators = 0;
        for (int i = 0; i < pattern.length(); i = pattern.offsetByCodePoints(i, 1)) {
            int c = pattern.codePointAt(i);
            if (escaped && c == '"' && !inBrackets) {
                if (separators == SEPARATORS.size()) {
                    throw new SqlException(
                            SqlState.INVALID_USE_OF_ESCAPE,
                            "SQL regular expression may not contain more than two escape-double-quote separators");
                }
                out.append(SEPARATORS.get(separators++));
            } else if (escaped) {
                out.append('\\').appendCodePoint(c);
            } else if (c != escapeCharacter) {
                out.append(
                        inBrackets && c != '\\' ? Character.toString(c) : translate(c, reluctant && separators == 0));
                inBrackets = c == '[' || (inBrackets && c != ']');
            }
            escaped = !escaped && c == escapeCharacter;
        }
        return out.append(")$").toString();
    }

    private static String translate(int c, boolean reluctant) {
        return switch (c) {
            case '%' -> reluctant ? ".*?" : ".*";
            case '_' -> ".";
            case '(' -> "(?:";
            case '\\', '.', '^', '$' -> "\\" + (char) c;
            default -> Character.toString(c);
        };
    }
}
