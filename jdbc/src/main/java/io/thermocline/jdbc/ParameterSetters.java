package io.thermocline.jdbc;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.Texts;
import io.thermocline.sql.type.TypeKind;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/** A prepared statement's typed setters. Streams and large objects are read at once, so the caller may close them. */
abstract sealed class ParameterSetters extends JdbcStatement implements PreparedStatement
        permits JdbcPreparedStatement {
    ParameterSetters(JdbcConnection connection, boolean scrollable) {
        super(connection, scrollable);
    }

    /** Takes a value that is in SQL's form already. */
    abstract void set(int number, SqlType type, @Nullable Object value) throws SQLException;

    private void set(int number, Argument argument) throws SQLException {
        set(number, argument.type(), argument.value());
    }

    @Override
    public void setNull(int number, int code) throws SQLException {
        setObject(number, null, code);
    }

    @Override
    public void setNull(int number, int code, @Nullable String typeName) throws SQLException {
        setNull(number, code);
    }

    @Override
    public void setBoolean(int number, boolean value) throws SQLException {
        set(number, SqlType.BOOLEAN, value);
    }

    @Override
    public void setByte(int number, byte value) throws SQLException {
        setShort(number, value);
    }

    @Override
    public void setShort(int number, short value) throws SQLException {
        set(number, SqlType.SMALLINT, (long) value);
    }

    @Override
    public void setInt(int number, int value) throws SQLException {
        set(number, SqlType.INTEGER, (long) value);
    }

    @Override
    public void setLong(int number, long value) throws SQLException {
        set(number, SqlType.BIGINT, value);
    }

    @Override
    public void setFloat(int number, float value) throws SQLException {
        set(number, SqlType.REAL, value);
    }

    @Override
    public void setDouble(int number, double value) throws SQLException {
        set(number, SqlType.DOUBLE, value);
    }

    @Override
    public void setString(int number, @Nullable String value) throws SQLException {
        try {
            set(number, SqlType.UNKNOWN, value == null ? null : Texts.requireValid(value));
        } catch (SqlException e) {
            throw failure(number, e);
        }
    }

    @Override
    public void setNString(int number, @Nullable String value) throws SQLException {
        setString(number, value);
    }

    @Override
    public void setBigDecimal(int number, @Nullable BigDecimal value) throws SQLException {
        setObject(number, value, Types.NUMERIC);
    }

    @Override
    public void setBytes(int number, byte @Nullable [] value) throws SQLException {
        setObject(number, value, Types.BINARY);
    }

    @Override
    public void setURL(int number, @Nullable URL value) throws SQLException {
        setObject(number, value);
    }

    @Override
    public void setArray(int number, @Nullable Array value) throws SQLException {
        setObject(number, value);
    }

    @Override
    public void setDate(int number, @Nullable Date value) throws SQLException {
        setDate(number, value, null);
    }

    @Override
    public void setDate(int number, @Nullable Date value, @Nullable Calendar calendar) throws SQLException {
        setLegacy(number, SqlType.DATE, value, calendar);
    }

    @Override
    public void setTime(int number, @Nullable Time value) throws SQLException {
        setTime(number, value, null);
    }

    @Override
    public void setTime(int number, @Nullable Time value, @Nullable Calendar calendar) throws SQLException {
        setLegacy(number, SqlType.TIME, value, calendar);
    }

    @Override
    public void setTimestamp(int number, @Nullable Timestamp value) throws SQLException {
        setTimestamp(number, value, null);
    }

    @Override
    public void setTimestamp(int number, @Nullable Timestamp value, @Nullable Calendar calendar) throws SQLException {
        setLegacy(number, SqlType.TIMESTAMP, value, calendar);
    }

    private void setLegacy(int number, SqlType type, java.util.@Nullable Date value, @Nullable Calendar calendar)
            throws SQLException {
        try {
            set(number, value == null ? new Argument(type, null) : Argument.ofLegacy(value, calendar));
        } catch (SqlException e) {
            throw failure(number, e);
        }
    }

    @Override
    public void setObject(int number, @Nullable Object value) throws SQLException {
        setObject(number, value, Types.OTHER);
    }

    @Override
    public void setObject(int number, @Nullable Object value, int code) throws SQLException {
        try {
            set(number, argument(value, code));
        } catch (SqlException e) {
            throw failure(number, e);
        }
    }

    @Override
    public void setObject(int number, @Nullable Object value, int code, int scaleOrLength) throws SQLException {
        if (value instanceof InputStream stream) {
            setObject(number, Lobs.read(stream, scaleOrLength), code);
        } else if (value instanceof Reader reader) {
            setObject(number, Lobs.read(reader, scaleOrLength), code);
        } else if (value != null && (code == Types.NUMERIC || code == Types.DECIMAL)) {
            setScaled(number, value, scaleOrLength);
        } else {
            setObject(number, value, code);
        }
    }

    @Override
    public void setObject(int number, @Nullable Object value, SQLType type) throws SQLException {
        setObject(number, value, JdbcTypes.code(type));
    }

    @Override
    public void setObject(int number, @Nullable Object value, SQLType type, int scaleOrLength) throws SQLException {
        setObject(number, value, JdbcTypes.code(type), scaleOrLength);
    }

    private void setScaled(int number, Object value, int scale) throws SQLException {
        try {
            var decimal = (BigDecimal) argument(value, Types.NUMERIC).value();
            setBigDecimal(number, decimal == null ? null : Conversions.withScale(decimal, scale));
        } catch (SqlException e) {
            throw failure(number, e);
        }
    }

    private Argument argument(@Nullable Object value, int code) throws SQLException {
        checkOpen();
        Environment environment = connection.environment();
        Argument argument = Argument.of(Foreign.contentOf(value), environment);
        SqlType target = JdbcTypes.ofCode(code);
        // Frameworks call any point in time a TIMESTAMP, and the cast would lose which instant it is.
        boolean keepsZone = code == Types.TIMESTAMP && argument.type().kind() == TypeKind.TIMESTAMPTZ;
        return target == null || keepsZone ? argument : argument.as(target, environment);
    }

    private static SQLException failure(int number, SqlException error) {
        return Errors.of(error.state(), "parameter " + number + ": " + error.getMessage(), error);
    }

    @Override
    public void setBinaryStream(int number, @Nullable InputStream stream) throws SQLException {
        setBinaryStream(number, stream, Lobs.TO_THE_END);
    }

    @Override
    public void setBinaryStream(int number, @Nullable InputStream stream, int length) throws SQLException {
        setBinaryStream(number, stream, (long) length);
    }

    @Override
    public void setBinaryStream(int number, @Nullable InputStream stream, long length) throws SQLException {
        set(number, SqlType.BYTEA, stream == null ? null : Lobs.read(stream, length));
    }

    @Override
    public void setAsciiStream(int number, @Nullable InputStream stream) throws SQLException {
        setAsciiStream(number, stream, Lobs.TO_THE_END);
    }

    @Override
    public void setAsciiStream(int number, @Nullable InputStream stream, int length) throws SQLException {
        setAsciiStream(number, stream, (long) length);
    }

    @Override
    public void setAsciiStream(int number, @Nullable InputStream stream, long length) throws SQLException {
        setString(number, stream == null ? null : Lobs.readAscii(stream, length));
    }

    @Override
    public void setCharacterStream(int number, @Nullable Reader reader) throws SQLException {
        setCharacterStream(number, reader, Lobs.TO_THE_END);
    }

    @Override
    public void setCharacterStream(int number, @Nullable Reader reader, int length) throws SQLException {
        setCharacterStream(number, reader, (long) length);
    }

    @Override
    public void setCharacterStream(int number, @Nullable Reader reader, long length) throws SQLException {
        setString(number, reader == null ? null : Lobs.read(reader, length));
    }

    @Override
    public void setNCharacterStream(int number, @Nullable Reader reader) throws SQLException {
        setCharacterStream(number, reader);
    }

    @Override
    public void setNCharacterStream(int number, @Nullable Reader reader, long length) throws SQLException {
        setCharacterStream(number, reader, length);
    }

    @Override
    public void setBlob(int number, @Nullable Blob value) throws SQLException {
        setObject(number, value, Types.BLOB);
    }

    @Override
    public void setBlob(int number, @Nullable InputStream stream) throws SQLException {
        setBinaryStream(number, stream);
    }

    @Override
    public void setBlob(int number, @Nullable InputStream stream, long length) throws SQLException {
        setBinaryStream(number, stream, length);
    }

    @Override
    public void setClob(int number, @Nullable Clob value) throws SQLException {
        setObject(number, value);
    }

    @Override
    public void setClob(int number, @Nullable Reader reader) throws SQLException {
        setCharacterStream(number, reader);
    }

    @Override
    public void setClob(int number, @Nullable Reader reader, long length) throws SQLException {
        setCharacterStream(number, reader, length);
    }

    @Override
    public void setNClob(int number, @Nullable NClob value) throws SQLException {
        setObject(number, value);
    }

    @Override
    public void setNClob(int number, @Nullable Reader reader) throws SQLException {
        setCharacterStream(number, reader);
    }

    @Override
    public void setNClob(int number, @Nullable Reader reader, long length) throws SQLException {
        setCharacterStream(number, reader, length);
    }

    @Deprecated
    @Override
    public void setUnicodeStream(int number, InputStream stream, int length) throws SQLException {
        throw Errors.unsupported("setUnicodeStream");
    }

    @Override
    public void setRef(int number, Ref value) throws SQLException {
        throw Errors.unsupported("Ref");
    }

    @Override
    public void setRowId(int number, RowId value) throws SQLException {
        throw Errors.unsupported("RowId");
    }

    @Override
    public void setSQLXML(int number, SQLXML value) throws SQLException {
        throw Errors.unsupported("SQLXML");
    }
}
