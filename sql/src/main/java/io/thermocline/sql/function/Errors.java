package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;

/** The errors that several families raise. */
final class Errors {
    private Errors() {}

    static SqlException invalid(String message) {
        return new SqlException(SqlState.INVALID_PARAMETER, message);
    }

    static SqlException outOfRange(String message) {
        return new SqlException(SqlState.NUMERIC_OUT_OF_RANGE, message);
    }

    static SqlException dateOverflow(String message) {
        return new SqlException(SqlState.DATETIME_OVERFLOW, message);
    }

    static SqlException divisionByZero() {
        return new SqlException(SqlState.DIVISION_BY_ZERO, "division by zero");
    }

    static SqlException dateFormat(String message) {
        return new SqlException(SqlState.INVALID_DATETIME_FORMAT, message);
    }
}
