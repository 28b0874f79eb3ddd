package io.thermocline.sql.type;

/** The types, without their modifiers. */
public enum TypeKind {
    UNKNOWN("unknown", "unknown", 705, 0),
    BOOLEAN("boolean", "bool", 16, 1000),
    SMALLINT("smallint", "int2", 21, 1005),
    INTEGER("integer", "int4", 23, 1007),
    BIGINT("bigint", "int8", 20, 1016),
    NUMERIC("numeric", "numeric", 1700, 1231),
    REAL("real", "float4", 700, 1021),
    DOUBLE("double precision", "float8", 701, 1022),
    CHAR("character", "bpchar", 1042, 1014),
    VARCHAR("character varying", "varchar", 1043, 1015),
    TEXT("text", "text", 25, 1009),
    BYTEA("bytea", "bytea", 17, 1001),
    DATE("date", "date", 1082, 1182),
    TIME("time without time zone", "time", 1083, 1183),
    TIMESTAMP("timestamp without time zone", "timestamp", 1114, 1115),
    TIMESTAMPTZ("timestamp with time zone", "timestamptz", 1184, 1185),
    INTERVAL("interval", "interval", 1186, 1187),
    UUID("uuid", "uuid", 2950, 2951),
    JSON("json", "json", 114, 199),
    JSONB("jsonb", "jsonb", 3802, 3807),
    REGCLASS("regclass", "regclass", 2205, 2210),
    REGTYPE("regtype", "regtype", 2206, 2211),
    REGNAMESPACE("regnamespace", "regnamespace", 4089, 4090),
    REGROLE("regrole", "regrole", 4096, 4097),
    REGPROC("regproc", "regproc", 24, 1008),
    ARRAY("anyarray", "anyarray", 2277, 0);

    final String sqlName;
    final String internalName;
    final int oid;
    final int arrayOid;

    TypeKind(String sqlName, String internalName, int oid, int arrayOid) {
        this.sqlName = sqlName;
        this.internalName = internalName;
        this.oid = oid;
        this.arrayOid = arrayOid;
    }

    public boolean isInteger() {
        return this == SMALLINT || this == INTEGER || this == BIGINT;
    }

    public boolean isNumber() {
        return isInteger() || this == NUMERIC || this == REAL || this == DOUBLE;
    }

    public boolean isText() {
        return this == CHAR || this == VARCHAR || this == TEXT;
    }

    boolean hasDate() {
        return this == DATE || this == TIMESTAMP || this == TIMESTAMPTZ;
    }

    /** Among the numbers, and among the kinds that have a date, the earlier converts to the later unasked. */
    boolean widensTo(TypeKind other) {
        return ((isNumber() && other.isNumber()) || (hasDate() && other.hasDate())) && compareTo(other) <= 0;
    }

    /** Whether its values are {@link Oid}s. */
    public boolean isReference() {
        return compareTo(REGCLASS) >= 0 && compareTo(REGPROC) <= 0;
    }
}
