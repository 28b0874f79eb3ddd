package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.SqlType;
import java.sql.Date;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.Calendar;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Moves a cursor, and converts its values. */
final class JdbcResultSet extends ResultSetBase {
    private final JdbcConnection connection;
    private final @Nullable JdbcStatement statement;
    private final Header header;
    private final Cursor cursor;
    private boolean wasNull;
    private boolean closed;

    JdbcResultSet(JdbcConnection connection, @Nullable JdbcStatement statement, Header header, Cursor cursor) {
        super(statement == null ? 0 : statement.fetchSize);
        this.connection = connection;
        this.statement = statement;
        this.header = header;
        this.cursor = cursor;
    }

    @Override
    void checkOpen() throws SQLException {
        connection.checkOpen();
        if (closed) {
            throw Errors.of(SqlState.NOT_IN_PREREQUISITE_STATE, "the result set is closed");
        }
    }

    @Override
    public boolean next() throws SQLException {
        checkOpen();
        try {
            return cursor.next();
        } catch (SqlException e) {
            throw Errors.translate(e);
        }
    }

    /** Runs the query to its end for the sake of its effects, and closes it. */
    void drain() throws SQLException {
        try {
            boolean more = true;
            while (more) {
                more = next();
            }
        } finally {
            discard();
        }
    }

    @Override
    public boolean isBeforeFirst() throws SQLException {
        checkOpen();
        return cursor.position() == 0 && Errors.call(cursor::hasNext);
    }

    @Override
    public boolean isFirst() throws SQLException {
        return getRow() == 1;
    }

    @Override
    public boolean isLast() throws SQLException {
        checkOpen();
        return cursor.isOnRow() && !Errors.call(cursor::hasNext);
    }

    @Override
    public boolean isAfterLast() throws SQLException {
        checkOpen();
        return !cursor.isOnRow() && cursor.position() > 1;
    }

    @Override
    public int getRow() throws SQLException {
        checkOpen();
        return cursor.isOnRow() ? StatementBase.narrow(cursor.position()) : 0;
    }

    @Override
    public boolean absolute(int row) throws SQLException {
        return moveTo(rows -> row >= 0 ? row : rows.size() + 1 + row);
    }

    @Override
    public boolean relative(int count) throws SQLException {
        return moveTo(rows -> rows.position() + count);
    }

    @Override
    public void afterLast() throws SQLException {
        moveTo(rows -> rows.size() + 1);
    }

    private boolean moveTo(ToLongFunction<ScrollCursor> position) throws SQLException {
        checkOpen();
        if (!(cursor instanceof ScrollCursor rows)) {
            throw Errors.of(
                    SqlState.INVALID_CURSOR_STATE,
                    "the result set only moves forward; make its statement with TYPE_SCROLL_INSENSITIVE");
        }
        return Errors.call(() -> rows.moveTo(position.applyAsLong(rows)));
    }

    @Override
    public int getType() throws SQLException {
        checkOpen();
        return cursor instanceof ScrollCursor ? TYPE_SCROLL_INSENSITIVE : TYPE_FORWARD_ONLY;
    }

    private @Nullable Object value(int column) throws SQLException {
        checkOpen();
        int index = Errors.index(column, header.columns().size(), "column");
        if (!cursor.isOnRow()) {
            throw Errors.of(
                    SqlState.INVALID_CURSOR_STATE,
                    cursor.position() == 0 ? "there is no current row; call next() first" : "there are no more rows");
        }
        Object value;
        try {
            value = cursor.get(index);
        } catch (SqlException e) {
            throw Errors.translate(e);
        }
        wasNull = value == null;
        int limit = statement == null ? 0 : statement.maxFieldSize;
        return limit == 0 || value == null ? value : cut(value, type(column), limit);
    }

    private static Object cut(Object value, SqlType type, int limit) {
        return switch (value) {
            case byte[] bytes when bytes.length > limit -> Arrays.copyOf(bytes, limit);
            case String text
            when type.kind().isText() && text.codePointCount(0, text.length()) > limit ->
                text.substring(0, text.offsetByCodePoints(0, limit));
            default -> value;
        };
    }

    private SqlType type(int column) {
        return header.columns().get(column - 1).type();
    }

    private SQLException failure(int column, SqlException error) {
        return Errors.of(
                error.state(),
                "column \"" + header.columns().get(column - 1).name() + "\": " + error.getMessage(),
                error);
    }

    @Override
    long getWhole(int column, int bits) throws SQLException {
        Object value = value(column);
        try {
            return value == null ? 0 : Conversions.toWhole(value, type(column), bits, connection.environment());
        } catch (SqlException e) {
            throw failure(column, e);
        }
    }

    @Override
    @SuppressWarnings("unchecked") // Class.cast would refuse the wrapper that stands for a primitive.
    public <T> @Nullable T getObject(int column, Class<T> wanted) throws SQLException {
        Object value = value(column);
        Errors.required(wanted, "class");
        try {
            return value == null ? null : (T) Conversions.to(wanted, value, type(column), connection);
        } catch (SqlException e) {
            throw failure(column, e);
        }
    }

    @Override
    public @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
        return convert(column, value -> Conversions.toDate(value, type(column), calendar, connection.environment()));
    }

    @Override
    public @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
        return convert(column, value -> Conversions.toTime(value, type(column), calendar, connection.environment()));
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar) throws SQLException {
        return convert(
                column, value -> Conversions.toTimestamp(value, type(column), calendar, connection.environment()));
    }

    private <T> @Nullable T convert(int column, Function<Object, T> conversion) throws SQLException {
        Object value = value(column);
        try {
            return value == null ? null : conversion.apply(value);
        } catch (SqlException e) {
            throw failure(column, e);
        }
    }

    @Override
    public boolean wasNull() throws SQLException {
        checkOpen();
        return wasNull;
    }

    @Override
    public int findColumn(String label) throws SQLException {
        checkOpen();
        return header.find(label);
    }

    @Override
    public ResultSetMetaData getMetaData() throws SQLException {
        checkOpen();
        return header.metaData(connection);
    }

    @Override
    public @Nullable Statement getStatement() throws SQLException {
        checkOpen();
        return statement;
    }

    @Override
    public boolean isClosed() {
        return closed || connection.isClosed();
    }

    @Override
    public void close() throws SQLException {
        if (!closed) {
            discard();
            if (statement != null) {
                statement.resultSetClosed();
            }
        }
    }

    /** Closes it on behalf of its statement, which stays open. Under auto-commit that is a commit, and may fail. */
    void discard() throws SQLException {
        if (!closed) {
            closed = true;
            try {
                cursor.close();
            } catch (SqlException e) {
                throw Errors.translate(e);
            }
        }
    }
}
