package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.Parser;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites JDBC's escapes, such as <code>{d '2026-01-31'}</code>, as plain SQL. */
final class Escapes {
    private static final Pattern DOLLAR_QUOTE = Pattern.compile("\\$(?:[\\p{L}_][\\p{L}\\d_]*+)?\\$");
    private static final Pattern KEYWORD = Pattern.compile("\\s*+(\\?\\s*+=|\\p{Alpha}*+)\\s*+");
    private static final Pattern FUNCTION = Pattern.compile("(\\w++)\\s*+(\\()?");

    private final String sql;
    private int position;
    private int depth;

    private Escapes(String sql) {
        this.sql = sql;
    }

    static String translate(String sql) throws SQLException {
        if (Errors.required(sql, "statement's text").indexOf('{') < 0) {
            return sql;
        }
        try {
            return new Escapes(sql).copyUntil("");
        } catch (SqlException e) {
            throw Errors.translate(e, sql, 0);
        }
    }

    /** Translates up to the first of these characters that is not within quotes, comments or parentheses. */
    private String copyUntil(String ends) {
        var out = new StringBuilder();
        int parentheses = 0;
        while (position < sql.length()) {
            char c = sql.charAt(position);
            if (parentheses == 0 && ends.indexOf(c) >= 0) {
                break;
            } else if (c == '{') {
                out.append(escape());
            } else {
                parentheses += c == '(' ? 1 : c == ')' ? -1 : 0;
                int start = position;
                position = endOfToken(c);
                out.append(sql, start, position);
            }
        }
        return out.toString();
    }

    /** What is not closed runs to the end, where the parser will find fault with it. */
    private int endOfToken(char first) {
        if (first == '\'' || first == '"') {
            return after(String.valueOf(first), position + 1);
        } else if (sql.regionMatches(true, position, "e'", 0, 2)) {
            return endOfEscapedString();
        } else if (first == '$') {
            Matcher quote = DOLLAR_QUOTE.matcher(sql).region(position, sql.length());
            return quote.lookingAt() ? after(quote.group(), quote.end()) : position + 1;
        } else if (sql.startsWith("--", position)) {
            return endOfRun(c -> c != '\n' && c != '\r');
        } else if (sql.startsWith("/*", position)) {
            return endOfComment();
        }
        boolean word = Character.isLetter(first) || first == '_';
        return word ? endOfRun(c -> Character.isLetterOrDigit(c) || c == '_' || c == '$') : position + 1;
    }

    private int after(String delimiter, int from) {
        int index = sql.indexOf(delimiter, from);
        return index < 0 ? sql.length() : index + delimiter.length();
    }

    private int endOfRun(IntPredicate continues) {
        int index = position;
        while (index < sql.length() && continues.test(sql.charAt(index))) {
            index++;
        }
        return index;
    }

    private int endOfEscapedString() {
        int index = position + 2;
        while (index < sql.length() && (sql.charAt(index) != '\'' || sql.startsWith("''", index))) {
            index += sql.charAt(index) == '\\' || sql.charAt(index) == '\'' ? 2 : 1;
        }
        return Math.min(index + 1, sql.length());
    }

    private int endOfComment() {
        int index = position;
        int open = 0;
        do {
            int change = sql.startsWith("/*", index) ? 1 : sql.startsWith("*/", index) ? -1 : 0;
            open += change;
            index += change == 0 ? 1 : 2;
        } while (open > 0 && index < sql.length());
        return index;
    }

    private String escape() {
        int start = position++;
        try {
            if (++depth > Parser.MAX_NESTING) {
                throw new SqlException(
                        SqlState.STATEMENT_TOO_COMPLEX,
                        "JDBC escapes are nested more than " + Parser.MAX_NESTING + " deep");
            }
            String keyword = take(KEYWORD).group(1).toLowerCase(Locale.ROOT);
            String head = switch (keyword) {
                case "d" -> "DATE ";
                case "t" -> "TIME ";
                case "ts" -> "TIMESTAMP ";
                case "escape" -> "ESCAPE ";
                case "limit" -> "LIMIT ";
                case "oj" -> "";
                case "fn" -> function();
                default ->
                    throw keyword.equals("call") || keyword.startsWith("?")
                            ? SqlException.unsupported("calling a stored procedure")
                            : malformed();
            };
            String text = head + copyUntil("}");
            if (position++ == sql.length()) {
                throw malformed();
            }
            depth--;
            // The braces parted it from its neighbours.
            return (start > 0 && Character.isLetterOrDigit(sql.charAt(start - 1)) ? " " : "")
                    + text
                    + (position < sql.length() && Character.isLetterOrDigit(sql.charAt(position)) ? " " : "");
        } catch (SqlException e) {
            throw e.at(start);
        }
    }

    private String function() {
        Matcher call = take(FUNCTION);
        List<String> arguments = new ArrayList<>();
        for (boolean more = call.group(2) != null; more; more = sql.charAt(position++) == ',') {
            arguments.add(copyUntil(",)}"));
            if (position == sql.length() || sql.charAt(position) == '}') {
                throw malformed();
            }
        }
        boolean none = arguments.size() == 1 && arguments.getFirst().isBlank();
        return EscapeFunctions.call(call.group(1).toLowerCase(Locale.ROOT), none ? List.of() : arguments);
    }

    private Matcher take(Pattern pattern) {
        Matcher matcher = pattern.matcher(sql).region(position, sql.length());
        if (!matcher.lookingAt()) {
            throw malformed();
        }
        position = matcher.end();
        return matcher;
    }

    private static SqlException malformed() {
        return new SqlException(SqlState.SYNTAX_ERROR, "malformed JDBC escape")
                .withHint("The escapes are {d}, {t}, {ts}, {fn}, {escape}, {oj} and {limit}.");
    }
}
