package io.thermocline.sql.function;

import io.thermocline.sql.type.SqlType;
import java.util.UUID;

/** PostgreSQL's type categories, which guide the choice among overloads. */
enum Category {
    BOOLEAN,
    NUMBER,
    STRING,
    DATETIME,
    TIMESPAN,
    ARRAY,
    OTHER,
    PSEUDO,
    UNKNOWN;

    static Category of(Formal formal) {
        return formal instanceof Formal.Exact(SqlType type) ? of(type) : PSEUDO;
    }

    static Category of(SqlType type) {
        return switch (type.kind()) {
            case UNKNOWN -> UNKNOWN;
            case BOOLEAN -> BOOLEAN;
            case SMALLINT, INTEGER, BIGINT, NUMERIC, REAL, DOUBLE, REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC ->
                NUMBER;
            case CHAR, VARCHAR, TEXT -> STRING;
            case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> DATETIME;
            case INTERVAL -> TIMESPAN;
            case ARRAY -> ARRAY;
            case BYTEA, UUID, JSON, JSONB -> OTHER;
        };
    }

    /** Whether this is the type that its category is cast to when in doubt. */
    static boolean isPreferred(Formal formal) {
        return formal instanceof Formal.Exact(SqlType type) && isPreferred(type);
    }

    static boolean isPreferred(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN, DOUBLE, TEXT, TIMESTAMPTZ, INTERVAL -> true;
            default -> false;
        };
    }
}
