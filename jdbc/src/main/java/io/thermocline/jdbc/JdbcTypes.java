package io.thermocline.jdbc;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** SQL's types as JDBC describes them. */
final class JdbcTypes {
    private static final int MICROSECOND_DIGITS = 6;

    private JdbcTypes() {}

    static int code(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN -> Types.BOOLEAN;
            case SMALLINT -> Types.SMALLINT;
            case INTEGER -> Types.INTEGER;
            case BIGINT -> Types.BIGINT;
            case NUMERIC -> Types.NUMERIC;
            case REAL -> Types.REAL;
            case DOUBLE -> Types.DOUBLE;
            case CHAR -> Types.CHAR;
            case UNKNOWN, VARCHAR, TEXT -> Types.VARCHAR;
            case BYTEA -> Types.BINARY;
            case DATE -> Types.DATE;
            case TIME -> Types.TIME;
            // Tools that know PostgreSQL tell these two apart by name.
            case TIMESTAMP, TIMESTAMPTZ -> Types.TIMESTAMP;
            case INTERVAL, UUID, JSON, JSONB, REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC -> Types.OTHER;
            case ARRAY -> Types.ARRAY;
        };
    }

    static int code(SQLType type) throws SQLException {
        if (Errors.required(type, "target type") instanceof JDBCType standard) {
            return standard.getVendorTypeNumber();
        }
        throw Errors.unsupported("the type " + type.getName() + " of " + type.getVendor());
    }

    /** The type that a code of {@link Types} stands for; null if it leaves that open. */
    static @Nullable SqlType ofCode(int code) {
        return switch (code) {
            case Types.BIT, Types.BOOLEAN -> SqlType.BOOLEAN;
            case Types.TINYINT, Types.SMALLINT -> SqlType.SMALLINT;
            case Types.INTEGER -> SqlType.INTEGER;
            case Types.BIGINT -> SqlType.BIGINT;
            case Types.NUMERIC, Types.DECIMAL -> SqlType.NUMERIC;
            case Types.REAL -> SqlType.REAL;
            case Types.FLOAT, Types.DOUBLE -> SqlType.DOUBLE;
            case Types.CHAR,
                    Types.VARCHAR,
                    Types.LONGVARCHAR,
                    Types.CLOB,
                    Types.NCHAR,
                    Types.NVARCHAR,
                    Types.LONGNVARCHAR,
                    Types.NCLOB -> SqlType.TEXT;
            case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB -> SqlType.BYTEA;
            case Types.DATE -> SqlType.DATE;
            case Types.TIME -> SqlType.TIME;
            case Types.TIMESTAMP -> SqlType.TIMESTAMP;
            case Types.TIMESTAMP_WITH_TIMEZONE -> SqlType.TIMESTAMPTZ;
            default -> null;
        };
    }

    /** The type of a name as SQL would have it, in any case. */
    static SqlType named(String name) throws SQLException {
        String spelt = name.strip().toLowerCase(Locale.ROOT).replaceAll("\\s*\\([\\d,\\s]*\\)", "");
        return Errors.call(() -> SqlType.named(spelt, List.of()).bare());
    }

    /** The class of what {@code getObject} gives. */
    static Class<?> javaClass(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN -> Boolean.class;
            case SMALLINT, INTEGER -> Integer.class;
            case BIGINT -> Long.class;
            case NUMERIC -> BigDecimal.class;
            case REAL -> Float.class;
            case DOUBLE -> Double.class;
            case UNKNOWN,
                    CHAR,
                    VARCHAR,
                    TEXT,
                    INTERVAL,
                    JSON,
                    JSONB,
                    REGCLASS,
                    REGTYPE,
                    REGNAMESPACE,
                    REGROLE,
                    REGPROC -> String.class;
            case BYTEA -> byte[].class;
            case DATE -> Date.class;
            case TIME -> Time.class;
            case TIMESTAMP, TIMESTAMPTZ -> Timestamp.class;
            case UUID -> UUID.class;
            case ARRAY -> Array.class;
        };
    }

    /** The most digits of a number, 0 if there is no bound; of anything else, the most characters or bytes. */
    static int precision(SqlType type) {
        int fraction = scale(type) > 0 ? scale(type) + 1 : 0;
        return switch (type.kind()) {
            case BOOLEAN -> 1;
            case SMALLINT -> 5;
            case INTEGER -> 10;
            case BIGINT -> 19;
            case NUMERIC -> Math.max(0, type.precision());
            case REAL -> 8;
            case DOUBLE -> 17;
            case CHAR, VARCHAR -> type.precision() == SqlType.NONE ? Integer.MAX_VALUE : type.precision();
            case UNKNOWN, TEXT, BYTEA, JSON, JSONB, REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC ->
                Integer.MAX_VALUE;
            case DATE -> "4713-01-01 BC".length();
            case TIME -> "00:00:00".length() + fraction;
            case TIMESTAMP -> "4713-01-01 00:00:00 BC".length() + fraction;
            case TIMESTAMPTZ -> "4713-01-01 00:00:00+00:00 BC".length() + fraction;
            case INTERVAL -> "-178000000 years -11 mons -30 days -23:59:59.9999".length();
            case UUID -> 36;
            case ARRAY -> precision(type.requireElement());
        };
    }

    /** The digits after the point. */
    static int scale(SqlType type) {
        return switch (type.kind()) {
            case NUMERIC -> type.precision() == SqlType.NONE ? 0 : type.scale();
            case REAL -> 8;
            case DOUBLE -> 17;
            case TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL ->
                type.precision() == SqlType.NONE ? MICROSECOND_DIGITS : type.precision();
            case ARRAY -> scale(type.requireElement());
            default -> 0;
        };
    }

    static int displaySize(SqlType type) {
        return switch (type.kind()) {
            case SMALLINT, INTEGER, BIGINT -> precision(type) + 1;
            case NUMERIC ->
                type.precision() == SqlType.NONE
                        ? Numbers.MAX_WHOLE_DIGITS + Numbers.MAX_SCALE + 2
                        : type.precision() + (type.scale() > 0 ? 2 : 1 - type.scale());
            case REAL -> 15;
            case DOUBLE -> 25;
            case ARRAY -> Integer.MAX_VALUE;
            default -> precision(type);
        };
    }

    static boolean isCaseSensitive(SqlType type) {
        return type.kind().isText() || type.kind() == TypeKind.JSON || type.kind() == TypeKind.JSONB;
    }

    static boolean isAutoIncrement(ColumnDef column) {
        Formula formula = column.defaultValue();
        return formula != null && formula.text().regionMatches(true, 0, "nextval(", 0, "nextval(".length());
    }

    static void requireNoMapping(@Nullable Map<String, Class<?>> map) throws SQLException {
        if (map != null && !map.isEmpty()) {
            throw Errors.unsupported("a type map");
        }
    }
}
