package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads and writes the names of types. */
final class TypeNames {
    private static final int MAX_TIME_PRECISION = 6;
    private static final int REAL_BITS = 24;
    private static final int DOUBLE_BITS = 53;

    private static final Set<String> ONE_CHARACTER =
            Set.of("char", "character", "nchar", "national char", "national character");
    /** Types that PostgreSQL has. */
    private static final Set<String> LACKING = Set.of("""
        bit box cidr circle daterange inet int4range int8range jsonpath line lseg macaddr money numrange path point
        polygon tsquery tsrange tstzrange tsvector varbit xml\
        """.split("\\s"));

    private static final Map<String, TypeKind> KINDS = kinds();

    private TypeNames() {}

    private static Map<String, TypeKind> kinds() {
        Map<String, TypeKind> kinds = new LinkedHashMap<>();
        for (TypeKind kind : EnumSet.complementOf(EnumSet.of(TypeKind.ARRAY))) {
            kinds.put(kind.sqlName, kind);
            kinds.put(kind.internalName, kind);
        }
        for (String name : ONE_CHARACTER) {
            kinds.put(name, TypeKind.CHAR);
            kinds.put(name + " varying", TypeKind.VARCHAR);
        }
        kinds.put("int", TypeKind.INTEGER);
        kinds.put("oid", TypeKind.BIGINT);
        kinds.put("decimal", TypeKind.NUMERIC);
        kinds.put("dec", TypeKind.NUMERIC);
        kinds.put("float", TypeKind.DOUBLE);
        kinds.put("name", TypeKind.TEXT);

        return kinds;
    }

    static SqlType resolve(String name, List<Integer> modifiers) {
        TypeKind kind = KINDS.get(name);
        if (kind == null) {
            return resolveDerived(name, modifiers);
        }
        if (modifiers.isEmpty()) {
            return ONE_CHARACTER.contains(name) ? text(kind, 1) : SqlType.of(kind);
        }
        if (name.equals("float")) {
            return floating(single(modifiers));
        }
        return switch (kind) {
            case NUMERIC -> numeric(modifiers);
            case CHAR, VARCHAR -> text(kind, single(modifiers));
            case TIME, TIMESTAMP, TIMESTAMPTZ, INTERVAL ->
                new SqlType(kind, timePrecision(kind, modifiers), SqlType.NONE, null);
            default ->
                throw new SqlException(SqlState.SYNTAX_ERROR, "type modifier is not allowed for type \"" + name + "\"");
        };
    }

    private static SqlType resolveDerived(String name, List<Integer> modifiers) {
        for (IntervalFields fields : IntervalFields.values()) {
            if (name.equals("interval" + fields.suffix())) {
                return new SqlType(TypeKind.INTERVAL, timePrecision(TypeKind.INTERVAL, modifiers), fields.code, null);
            }
        }
        for (TypeKind kind : TypeKind.values()) {
            if (kind.arrayOid != 0 && name.equals("_" + kind.internalName)) {
                return SqlType.arrayOf(resolve(kind.internalName, modifiers));
            }
        }
        if (name.equals("timetz") || name.equals("time with time zone")) {
            throw SqlException.unsupported("type time with time zone").withHint("Use timestamp with time zone.");
        }
        if (LACKING.contains(name)) {
            throw SqlException.unsupported("type " + name);
        }
        throw new SqlException(SqlState.UNDEFINED_OBJECT, "type \"" + name + "\" does not exist")
                .withHint(Spelling.hint(name, KINDS.keySet()));
    }

    private static int single(List<Integer> modifiers) {
        if (modifiers.size() != 1) {
            throw invalid("invalid type modifier");
        }
        return modifiers.getFirst();
    }

    private static SqlType floating(int bits) {
        if (bits < 1) {
            throw invalid("precision for type float must be at least 1 bit");
        }
        if (bits > DOUBLE_BITS) {
            throw invalid("precision for type float must be less than 54 bits");
        }
        return bits <= REAL_BITS ? SqlType.REAL : SqlType.DOUBLE;
    }

    private static SqlType numeric(List<Integer> modifiers) {
        if (modifiers.size() > 2) {
            throw invalid("invalid NUMERIC type modifier");
        }
        int precision = modifiers.getFirst();
        int scale = modifiers.size() == 2 ? modifiers.getLast() : 0;
        if (precision < 1 || precision > SqlType.MAX_NUMERIC_PRECISION) {
            throw invalid("NUMERIC precision " + precision + " must be between 1 and 1000");
        }
        if (scale < -SqlType.MAX_NUMERIC_PRECISION || scale > SqlType.MAX_NUMERIC_PRECISION) {
            throw invalid("NUMERIC scale " + scale + " must be between -1000 and 1000");
        }
        return new SqlType(TypeKind.NUMERIC, precision, scale, null);
    }

    private static SqlType text(TypeKind kind, int length) {
        String subject = "length for type " + (kind == TypeKind.CHAR ? "char" : "varchar");
        if (length < 1) {
            throw invalid(subject + " must be at least 1");
        }
        if (length > SqlType.MAX_DECLARED_LENGTH) {
            throw invalid(subject + " cannot exceed " + SqlType.MAX_DECLARED_LENGTH);
        }
        return new SqlType(kind, length, SqlType.NONE, null);
    }

    private static int timePrecision(TypeKind kind, List<Integer> modifiers) {
        if (modifiers.isEmpty()) {
            return SqlType.NONE;
        }
        int digits = single(modifiers);
        if (digits < 0) {
            throw invalid(kind + "(" + digits + ") precision must not be negative");
        }
        return Math.min(digits, MAX_TIME_PRECISION);
    }

    private static SqlException invalid(String message) {
        return new SqlException(SqlState.INVALID_PARAMETER, message);
    }

    static String format(SqlType type) {
        String name = type.kind().sqlName;
        if (type.kind() == TypeKind.INTERVAL) {
            name += IntervalFields.of(type).suffix();
        }
        if (type.precision() == SqlType.NONE) {
            return name;
        }
        return switch (type.kind()) {
            case NUMERIC -> name + "(" + type.precision() + "," + type.scale() + ")";
            case TIME, TIMESTAMP, TIMESTAMPTZ -> name.replaceFirst(" ", "(" + type.precision() + ") ");
            default -> name + "(" + type.precision() + ")";
        };
    }
}
