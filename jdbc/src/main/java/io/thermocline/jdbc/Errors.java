package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientException;
import java.sql.SQLWarning;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes {@link SQLException}s, each of the subclass that its SQLSTATE calls for. */
final class Errors {
    private static final int MAX_QUOTED_CHARACTERS = 40;

    private Errors() {}

    /** Calls into the SQL layer. A hot path catches for itself, and so makes no lambda. */
    static <T extends @Nullable Object> T call(Supplier<T> action) throws SQLException {
        try {
            return action.get();
        } catch (SqlException e) {
            throw translate(e);
        }
    }

    static SQLException translate(SqlException error) {
        return of(error.state(), describe(error), error);
    }

    /** For an error in the statement that starts at {@code offset} in {@code text}. */
    static SQLException translate(SqlException error, String text, int offset) {
        if (error.position() == SqlException.NO_POSITION) {
            return translate(error);
        }
        return of(
                error.state(),
                describe(error) + place(text, Math.min(offset + error.position(), text.length())),
                error);
    }

    private static String describe(SqlException error) {
        return error.getMessage()
                + (error.detail() == null ? "" : "\n  Detail: " + error.detail())
                + (error.hint() == null ? "" : "\n  Hint: " + error.hint());
    }

    /** Counts characters from 1, as PostgreSQL does. */
    private static String place(String text, int index) {
        long line = (text.substring(0, index) + ".").lines().count();
        String rest = text.substring(index)
                .codePoints()
                .takeWhile(c -> c != '\n' && c != '\r')
                .limit(MAX_QUOTED_CHARACTERS)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        return "\n  Position: " + (text.codePointCount(0, index) + 1) + " (line " + line + ")"
                + (rest.isEmpty() ? "" : ", at: " + rest);
    }

    static SQLException of(SqlState state, String message) {
        return of(state, message, null);
    }

    static SQLException of(SqlState state, String message, @Nullable Throwable cause) {
        String code = state.code();
        if (state == SqlState.CANCELED && message.contains("timeout")) {
            return new SQLTimeoutException(message, code, cause);
        }
        if (state == SqlState.LOCK_NOT_AVAILABLE) {
            return new SQLTransientException(message, code, cause);
        }
        return switch (code.substring(0, 2)) {
            case "08" -> new SQLNonTransientConnectionException(message, code, cause);
            case "0A" -> new SQLFeatureNotSupportedException(message, code, cause);
            case "22" -> new SQLDataException(message, code, cause);
            case "23" -> new SQLIntegrityConstraintViolationException(message, code, cause);
            case "40" -> new SQLTransactionRollbackException(message, code, cause);
            case "42" -> new SQLSyntaxErrorException(message, code, cause);
            default -> new SQLException(message, code, cause);
        };
    }

    static SQLException unsupported(String what) {
        return translate(SqlException.unsupported(what));
    }

    static SQLException invalid(String message) {
        return of(SqlState.INVALID_PARAMETER, message);
    }

    static <T> T required(@Nullable T value, String what) throws SQLException {
        if (value == null) {
            throw invalid("the " + what + " is null");
        }
        return value;
    }

    static void requireNotNegative(long value, String what) throws SQLException {
        if (value < 0) {
            throw invalid("the " + what + " is negative: " + value);
        }
    }

    /** Turns one of JDBC's numbers, which count from 1, into an index. */
    static int index(int number, int count, String what) throws SQLException {
        if (number < 1 || number > count) {
            throw invalid("there is no " + what + " " + number
                    + (count == 0 ? "; there are none" : "; they go from 1 to " + count));
        }
        return number - 1;
    }

    static SQLWarning chain(@Nullable SQLWarning earlier, String message) {
        var warning = new SQLWarning(message, "01000");
        if (earlier == null) {
            return warning;
        }
        earlier.setNextWarning(warning);
        return earlier;
    }
}
