package io.thermocline.jdbc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.thermocline.io.SqlState;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A result set's typed getters, in terms of a few general ones. */
abstract class ResultSetGetters extends LabelGetters {
    /** An integer of at most so many bits, without boxing it; 0 for NULL. */
    abstract long getWhole(int column, int bits) throws SQLException;

    @Override
    public abstract <T> @Nullable T getObject(int column, Class<T> wanted) throws SQLException;

    @Override
    public @Nullable Object getObject(int column) throws SQLException {
        return getObject(column, Object.class);
    }

    @Override
    public @Nullable Object getObject(int column, Map<String, Class<?>> map) throws SQLException {
        JdbcTypes.requireNoMapping(map);
        return getObject(column);
    }

    @Override
    public boolean getBoolean(int column) throws SQLException {
        Boolean value = getObject(column, Boolean.class);
        return value != null && value;
    }

    @Override
    public byte getByte(int column) throws SQLException {
        return (byte) getWhole(column, Byte.SIZE);
    }

    @Override
    public short getShort(int column) throws SQLException {
        return (short) getWhole(column, Short.SIZE);
    }

    @Override
    public int getInt(int column) throws SQLException {
        return (int) getWhole(column, Integer.SIZE);
    }

    @Override
    public long getLong(int column) throws SQLException {
        return getWhole(column, Long.SIZE);
    }

    @Override
    public float getFloat(int column) throws SQLException {
        Float value = getObject(column, Float.class);
        return value == null ? 0 : value;
    }

    @Override
    public double getDouble(int column) throws SQLException {
        Double value = getObject(column, Double.class);
        return value == null ? 0 : value;
    }

    @Override
    public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
        return getObject(column, BigDecimal.class);
    }

    @Deprecated
    @Override
    public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
        BigDecimal value = getBigDecimal(column);
        return value == null ? null : Conversions.withScale(value, scale);
    }

    @Override
    public @Nullable String getString(int column) throws SQLException {
        return getObject(column, String.class);
    }

    @Override
    public @Nullable String getNString(int column) throws SQLException {
        return getString(column);
    }

    @Override
    public byte @Nullable [] getBytes(int column) throws SQLException {
        return getObject(column, byte[].class);
    }

    @Override
    public @Nullable Date getDate(int column) throws SQLException {
        return getObject(column, Date.class);
    }

    @Override
    public @Nullable Time getTime(int column) throws SQLException {
        return getObject(column, Time.class);
    }

    @Override
    public @Nullable Timestamp getTimestamp(int column) throws SQLException {
        return getObject(column, Timestamp.class);
    }

    @Override
    public @Nullable Array getArray(int column) throws SQLException {
        return getObject(column, Array.class);
    }

    @Override
    public @Nullable Blob getBlob(int column) throws SQLException {
        return getObject(column, Blob.class);
    }

    @Override
    public @Nullable Clob getClob(int column) throws SQLException {
        return getObject(column, Clob.class);
    }

    @Override
    public @Nullable NClob getNClob(int column) throws SQLException {
        return getObject(column, NClob.class);
    }

    @Override
    public @Nullable InputStream getBinaryStream(int column) throws SQLException {
        return getObject(column, InputStream.class);
    }

    @Override
    public @Nullable Reader getCharacterStream(int column) throws SQLException {
        return getObject(column, Reader.class);
    }

    @Override
    public @Nullable Reader getNCharacterStream(int column) throws SQLException {
        return getCharacterStream(column);
    }

    @Override
    public @Nullable InputStream getAsciiStream(int column) throws SQLException {
        String text = getString(column);
        return text == null ? null : new ByteArrayInputStream(text.getBytes(US_ASCII));
    }

    @Override
    public @Nullable URL getURL(int column) throws SQLException {
        String text = getString(column);
        try {
            return text == null ? null : new URI(text).toURL();
        } catch (URISyntaxException | MalformedURLException | IllegalArgumentException e) {
            throw Errors.of(
                    SqlState.INVALID_TEXT_REPRESENTATION, "column " + column + " holds no URL: " + e.getMessage(), e);
        }
    }

    @Deprecated
    @Override
    public @Nullable InputStream getUnicodeStream(int column) throws SQLException {
        throw Errors.unsupported("getUnicodeStream");
    }

    @Override
    public @Nullable Ref getRef(int column) throws SQLException {
        throw Errors.unsupported("Ref");
    }

    @Override
    public @Nullable RowId getRowId(int column) throws SQLException {
        throw Errors.unsupported("RowId");
    }

    @Override
    public @Nullable SQLXML getSQLXML(int column) throws SQLException {
        throw Errors.unsupported("SQLXML");
    }
}
