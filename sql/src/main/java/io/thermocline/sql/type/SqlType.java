package io.thermocline.sql.type;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A type with its modifiers.
 *
 * @param precision the digits of a numeric, the length of a text, or the digits after the point of a time; or {@link
 *     #NONE}
 * @param scale the scale of a numeric that has a precision, which may be negative; the code of an interval's fields,
 *     as in {@code INTERVAL DAY TO HOUR}; otherwise {@link #NONE}
 * @param element null unless this is an array
 */
public record SqlType(
        TypeKind kind, int precision, int scale, @Nullable SqlType element) {
    public static final int NONE = -1;
    public static final int MAX_NUMERIC_PRECISION = 1000;
    public static final int MAX_DECLARED_LENGTH = 10 * 1024 * 1024;

    private static final Map<TypeKind, SqlType> BARE = bareTypes();

    public static final SqlType UNKNOWN = of(TypeKind.UNKNOWN);
    public static final SqlType BOOLEAN = of(TypeKind.BOOLEAN);
    public static final SqlType SMALLINT = of(TypeKind.SMALLINT);
    public static final SqlType INTEGER = of(TypeKind.INTEGER);
    public static final SqlType BIGINT = of(TypeKind.BIGINT);
    public static final SqlType NUMERIC = of(TypeKind.NUMERIC);
    public static final SqlType REAL = of(TypeKind.REAL);
    public static final SqlType DOUBLE = of(TypeKind.DOUBLE);
    public static final SqlType CHAR = of(TypeKind.CHAR);
    public static final SqlType VARCHAR = of(TypeKind.VARCHAR);
    public static final SqlType TEXT = of(TypeKind.TEXT);
    public static final SqlType BYTEA = of(TypeKind.BYTEA);
    public static final SqlType DATE = of(TypeKind.DATE);
    public static final SqlType TIME = of(TypeKind.TIME);
    public static final SqlType TIMESTAMP = of(TypeKind.TIMESTAMP);
    public static final SqlType TIMESTAMPTZ = of(TypeKind.TIMESTAMPTZ);
    public static final SqlType INTERVAL = of(TypeKind.INTERVAL);
    public static final SqlType UUID = of(TypeKind.UUID);
    public static final SqlType JSON = of(TypeKind.JSON);
    public static final SqlType JSONB = of(TypeKind.JSONB);

    public static final SqlType REGCLASS = of(TypeKind.REGCLASS);

    /** The catalog's {@code int2vector}: an array that counts from 0, and prints with spaces. */
    public static final SqlType VECTOR = new SqlType(TypeKind.ARRAY, 0, NONE, SMALLINT);

    /** What {@code _pg_expandarray} gives outside {@code FROM}: an element {@code x} and its place {@code n}. */
    public static final SqlType PAIR = new SqlType(TypeKind.ARRAY, 2, NONE, BIGINT);

    private static final int VECTOR_OID = 22;

    public SqlType {
        if ((kind == TypeKind.ARRAY) != (element != null)) {
            throw new IllegalArgumentException("arrays, and only they, have an element type");
        }
    }

    private static Map<TypeKind, SqlType> bareTypes() {
        Map<TypeKind, SqlType> types = new EnumMap<>(TypeKind.class);
        for (TypeKind kind : EnumSet.complementOf(EnumSet.of(TypeKind.ARRAY))) {
            types.put(kind, new SqlType(kind, NONE, NONE, null));
        }
        return types;
    }

    public static SqlType of(TypeKind kind) {
        return requireNonNull(BARE.get(kind), "an array needs an element type");
    }

    /** As in PostgreSQL, {@code integer[][]} is {@code integer[]}, and an array of untyped literals is of text. */
    public static SqlType arrayOf(SqlType element) {
        return switch (element.kind) {
            case ARRAY -> element;
            case UNKNOWN -> arrayOf(TEXT);
            default -> new SqlType(TypeKind.ARRAY, NONE, NONE, element);
        };
    }

    /**
     * The type that SQL means by a name and the numbers in parentheses after it.
     *
     * @param name in lower case with single spaces: "int4", "timestamp with time zone", "interval day to second"
     */
    public static SqlType named(String name, List<Integer> modifiers) {
        return TypeNames.resolve(name, modifiers);
    }

    /** The element type of what is known to be an array. */
    public SqlType requireElement() {
        return requireNonNull(element, "not an array");
    }

    /** This type without modifiers. */
    public SqlType bare() {
        return element == null ? of(kind) : arrayOf(element.bare());
    }

    /** The name in PostgreSQL's catalog: "int4", "_text". */
    public String internalName() {
        return element == null ? kind.internalName : "_" + element.internalName();
    }

    public int oid() {
        return element == null ? kind.oid : equals(VECTOR) ? VECTOR_OID : element.kind.arrayOid;
    }

    public boolean isComparable() {
        return element == null ? kind != TypeKind.JSON : element.isComparable();
    }

    /** The order of the values that are not null; 42883 if there is none. */
    public Comparator<Object> order() {
        return Orders.of(this);
    }

    /** The name as {@code format_type} gives it: "character varying(10)", "integer[]". */
    @Override
    public String toString() {
        return element == null ? TypeNames.format(this) : element + "[]";
    }
}
