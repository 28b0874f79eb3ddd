package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import java.sql.SQLException;
import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;

/** A result set's hints, constants and shorthand moves. */
abstract class ResultSetBase extends ResultSetGetters {
    private int fetchSize;
    private int fetchDirection = FETCH_FORWARD;

    ResultSetBase(int fetchSize) {
        this.fetchSize = fetchSize;
    }

    abstract void checkOpen() throws SQLException;

    @Override
    public void beforeFirst() throws SQLException {
        absolute(0);
    }

    @Override
    public boolean first() throws SQLException {
        return absolute(1);
    }

    @Override
    public boolean last() throws SQLException {
        return absolute(-1);
    }

    @Override
    public boolean previous() throws SQLException {
        return relative(-1);
    }

    @Override
    public int getFetchSize() throws SQLException {
        checkOpen();
        return fetchSize;
    }

    @Override
    public void setFetchSize(int rows) throws SQLException {
        checkOpen();
        Errors.requireNotNegative(rows, "fetch size");
        fetchSize = rows;
    }

    @Override
    public int getFetchDirection() throws SQLException {
        checkOpen();
        return fetchDirection;
    }

    @Override
    public void setFetchDirection(int direction) throws SQLException {
        if (getType() == TYPE_FORWARD_ONLY && direction != FETCH_FORWARD) {
            throw Errors.of(SqlState.INVALID_CURSOR_STATE, "the result set only moves forward");
        }
        fetchDirection = StatementBase.checkedDirection(direction);
    }

    @Override
    public int getConcurrency() throws SQLException {
        checkOpen();
        return CONCUR_READ_ONLY;
    }

    @Override
    public int getHoldability() throws SQLException {
        checkOpen();
        return HOLD_CURSORS_OVER_COMMIT;
    }

    @Override
    public boolean rowUpdated() throws SQLException {
        checkOpen();
        return false;
    }

    @Override
    public boolean rowInserted() throws SQLException {
        checkOpen();
        return false;
    }

    @Override
    public boolean rowDeleted() throws SQLException {
        checkOpen();
        return false;
    }

    /** Notices go to the statement. */
    @Override
    public @Nullable SQLWarning getWarnings() throws SQLException {
        checkOpen();
        return null;
    }

    @Override
    public void clearWarnings() throws SQLException {
        checkOpen();
    }

    @Override
    public String getCursorName() throws SQLException {
        throw Errors.unsupported("a named cursor");
    }
}
