package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import java.io.InputStream;
import java.io.Reader;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Unpacks the parameters that only hold a value, whoever made them: streams, large objects, and pgJDBC's wrapper. */
final class Foreign {
    /** By which applications and Hibernate pass JSON and intervals, if pgJDBC is on the class path. */
    private static final String PG_OBJECT = "org.postgresql.util.PGobject";

    private Foreign() {}

    /** Anything else comes back as it is. */
    static @Nullable Object contentOf(@Nullable Object value) throws SQLException {
        return switch (value) {
            case null -> null;
            case String _, Number _, JdbcArray _ -> value;
            case InputStream stream -> Lobs.read(stream, Lobs.TO_THE_END);
            case Reader reader -> Lobs.read(reader, Lobs.TO_THE_END);
            case Blob blob -> Lobs.read(blob.getBinaryStream(), Lobs.TO_THE_END);
            case Clob clob -> Lobs.read(clob.getCharacterStream(), Lobs.TO_THE_END);
            case Array array -> array.getArray();
            default -> isPgObject(value.getClass()) ? textOf(value) : value;
        };
    }

    private static boolean isPgObject(@Nullable Class<?> type) {
        return type != null && (type.getName().equals(PG_OBJECT) || isPgObject(type.getSuperclass()));
    }

    private static @Nullable Object textOf(Object pgObject) throws SQLException {
        try {
            return pgObject.getClass().getMethod("getValue").invoke(pgObject);
        } catch (ReflectiveOperationException e) {
            throw Errors.of(
                    SqlState.INVALID_PARAMETER,
                    "cannot read the value of a " + pgObject.getClass().getName(),
                    e);
        }
    }
}
