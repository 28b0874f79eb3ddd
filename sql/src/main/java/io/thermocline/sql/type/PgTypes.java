package io.thermocline.sql.type;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.sql.syntax.Parser;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Types as PostgreSQL's catalog and protocol number them. */
public final class PgTypes {
    /** The bytes that PostgreSQL's modifiers count for a value's length. */
    private static final int HEADER = 4;

    private static final int ALL_FIELDS = 0x7FFF;
    private static final int LOW_HALF = 0xFFFF;
    private static final int SCALE_BITS = 11;

    /**
     * A type that clients know.
     *
     * @param type what it is here. Some of PostgreSQL's are only other names for one of ours
     * @param length in bytes, or -1 if that varies
     */
    public record Entry(int oid, String name, String sqlName, SqlType type, int length, int elementOid, int arrayOid) {}

    private static final List<Entry> ALL = list();
    private static final Map<Long, Entry> BY_OID =
            ALL.stream().collect(Collectors.toUnmodifiableMap(entry -> (long) entry.oid, entry -> entry));

    private PgTypes() {}

    private static List<Entry> list() {
        List<Entry> scalars = new ArrayList<>(List.of(
                new Entry(18, "char", "\"char\"", SqlType.TEXT, 1, 0, 1002),
                new Entry(19, "name", "name", SqlType.TEXT, Parser.MAX_NAME_BYTES + 1, 0, 1003),
                new Entry(26, "oid", "oid", SqlType.BIGINT, 4, 0, 1028)));
        for (TypeKind kind : EnumSet.complementOf(EnumSet.of(TypeKind.ARRAY))) {
            scalars.add(new Entry(
                    kind.oid, kind.internalName, kind.sqlName, SqlType.of(kind), lengthOf(kind), 0, kind.arrayOid));
        }
        List<Entry> all = new ArrayList<>(scalars);
        scalars.stream()
                .filter(each -> each.arrayOid != 0)
                .forEach(each -> all.add(new Entry(
                        each.arrayOid,
                        "_" + each.name,
                        each.sqlName + "[]",
                        SqlType.arrayOf(each.type),
                        -1,
                        each.oid,
                        0)));
        all.add(new Entry(
                SqlType.VECTOR.oid(), "int2vector", "int2vector", SqlType.VECTOR, -1, TypeKind.SMALLINT.oid, 0));
        return List.copyOf(all);
    }

    public static List<Entry> all() {
        return ALL;
    }

    public static @Nullable Entry find(long oid) {
        return BY_OID.get(oid);
    }

    public static int lengthOf(TypeKind kind) {
        return switch (kind) {
            case BOOLEAN -> 1;
            case SMALLINT -> 2;
            case INTEGER, REAL, DATE, REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC -> 4;
            case BIGINT, DOUBLE, TIME, TIMESTAMP, TIMESTAMPTZ -> 8;
            case INTERVAL, UUID -> 16;
            case UNKNOWN, NUMERIC, CHAR, VARCHAR, TEXT, BYTEA, JSON, JSONB, ARRAY -> -1;
        };
    }

    /** A type's modifiers as one number, the "typmod"; -1 for none. */
    public static int modifierOf(SqlType declared) {
        SqlType type = requireNonNullElse(declared.element(), declared);
        if (type.equals(type.bare())) {
            return -1;
        }
        return switch (type.kind()) {
            case NUMERIC -> ((type.precision() << Short.SIZE) | (type.scale() & ((1 << SCALE_BITS) - 1))) + HEADER;
            case CHAR, VARCHAR -> type.precision() + HEADER;
            case INTERVAL -> ((type.scale() & ALL_FIELDS) << Short.SIZE) | (type.precision() & LOW_HALF);
            default -> type.precision();
        };
    }

    /** As {@code format_type} does. A null modifier is unknown, where -1 is known to be none. */
    public static String format(long oid, @Nullable Long modifier) {
        Entry entry = find(oid);
        if (entry == null) {
            return oid == 0 ? "-" : "???";
        }
        SqlType scalar = requireNonNullElse(entry.type.element(), entry.type);
        String brackets = entry.elementOid == 0 ? "" : "[]";
        if (modifier != null && modifier < 0 && scalar.kind() == TypeKind.CHAR) {
            return "bpchar" + brackets;
        }
        SqlType modified = modifier == null || modifier < 0 ? scalar : modified(scalar, modifier.intValue());
        return modified.equals(scalar) ? entry.sqlName : modified + brackets;
    }

    private static SqlType modified(SqlType type, int modifier) {
        TypeKind kind = type.kind();
        int high = modifier >> Short.SIZE;
        return switch (kind) {
            case NUMERIC ->
                new SqlType(
                        kind,
                        (modifier - HEADER) >> Short.SIZE,
                        (modifier - HEADER) << -SCALE_BITS >> -SCALE_BITS,
                        null);
            case CHAR, VARCHAR -> new SqlType(kind, modifier - HEADER, SqlType.NONE, null);
            case TIME, TIMESTAMP, TIMESTAMPTZ -> new SqlType(kind, modifier, SqlType.NONE, null);
            case INTERVAL ->
                new SqlType(
                        kind,
                        (short) modifier,
                        high > 0 && high < IntervalFields.values().length ? high : SqlType.NONE,
                        null);
            default -> type;
        };
    }
}
