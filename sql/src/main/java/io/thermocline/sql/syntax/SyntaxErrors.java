package io.thermocline.sql.syntax;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;

/** Errors in the text, worded as PostgreSQL words them. */
final class SyntaxErrors {
    static final String PLAIN = "syntax error";

    /** An unterminated string runs to the end of the statement, which may be megabytes away. */
    private static final int MAX_QUOTED_LENGTH = 100;

    private SyntaxErrors() {}

    static SqlException near(String problem, String sql, int start, int end) {
        if (start >= sql.length()) {
            return of(problem + " at end of input", sql.length());
        }
        String quoted = end - start > MAX_QUOTED_LENGTH
                ? sql.substring(start, sql.offsetByCodePoints(start, MAX_QUOTED_LENGTH / 2)) + "..."
                : sql.substring(start, Math.min(end, sql.length()));
        return of(problem + " at or near \"" + quoted + "\"", start);
    }

    /** Whether the error says no more than where the parser stopped. */
    static boolean isPlain(SqlException error) {
        return error.state() == SqlState.SYNTAX_ERROR
                && String.valueOf(error.getMessage()).startsWith(PLAIN);
    }

    static SqlException of(String message, int position) {
        return new SqlException(SqlState.SYNTAX_ERROR, message).at(position);
    }
}
