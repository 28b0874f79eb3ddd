package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds the type in which values of different types meet. */
public final class Types {
    private Types() {}

    /**
     * The type of a result that may come from any of {@code types}.
     *
     * @param construct what an error calls the place: "UNION", "CASE"
     */
    public static SqlType common(List<SqlType> types, String construct) {
        SqlType chosen = SqlType.UNKNOWN;
        boolean allSame = true;
        for (SqlType type : types) {
            allSame &= type.equals(types.getFirst());
            if (chosen.kind() == TypeKind.UNKNOWN) {
                chosen = type.bare();
            } else if (type.kind() != TypeKind.UNKNOWN && category(type.kind()) != category(chosen.kind())) {
                throw new SqlException(
                        SqlState.DATATYPE_MISMATCH,
                        construct + " types " + chosen + " and " + type.bare() + " cannot be matched");
            } else if (converts(chosen, type.bare()) && !converts(type, chosen)) {
                chosen = type.bare();
            }
        }
        if (chosen.kind() == TypeKind.UNKNOWN) {
            return SqlType.TEXT;
        }
        for (SqlType type : types) {
            if (!converts(type, chosen)) {
                throw new SqlException(
                        SqlState.CANNOT_CAST, construct + " could not convert type " + type.bare() + " to " + chosen);
            }
        }
        return allSame ? types.getFirst() : chosen;
    }

    private static boolean converts(SqlType from, SqlType to) {
        return Casts.find(from, to, Coercion.IMPLICIT) != null;
    }

    /** One kind that stands for all in the same category of PostgreSQL's. */
    private static TypeKind category(TypeKind kind) {
        return switch (kind) {
            case SMALLINT, INTEGER, BIGINT, NUMERIC, REAL, DOUBLE, REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC ->
                TypeKind.DOUBLE;
            case CHAR, VARCHAR, TEXT -> TypeKind.TEXT;
            case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> TypeKind.TIMESTAMPTZ;
            case BYTEA, UUID, JSON, JSONB -> TypeKind.BYTEA;
            case UNKNOWN, BOOLEAN, INTERVAL, ARRAY -> kind;
        };
    }

    /** The type, without modifiers, to cast both sides of a comparison to; null if they cannot be compared. */
    public static @Nullable SqlType comparedAs(SqlType left, SqlType right) {
        SqlType a = (left.kind() == TypeKind.UNKNOWN ? right : left).bare();
        SqlType b = right.kind() == TypeKind.UNKNOWN ? a : right.bare();
        if (a.kind() == TypeKind.UNKNOWN) {
            return SqlType.TEXT;
        }
        if (a.kind().isText() && b.kind().isText()) {
            // VARCHAR has no operators of its own, and borrows those of the other side.
            return either(a, b, TypeKind.CHAR) && !either(a, b, TypeKind.TEXT) ? SqlType.CHAR : SqlType.TEXT;
        }
        if (a.equals(b)) {
            return a.isComparable() ? a : null;
        }
        if (a.kind().isReference()
                ? b.kind().isInteger()
                : b.kind().isReference() && a.kind().isInteger()) {
            return SqlType.BIGINT;
        }
        if (either(a, b, TypeKind.TIME) && either(a, b, TypeKind.INTERVAL)) {
            return SqlType.INTERVAL;
        }
        SqlType wider = a.kind().widensTo(b.kind()) ? b : b.kind().widensTo(a.kind()) ? a : null;
        return SqlType.REAL.equals(wider) ? SqlType.DOUBLE : wider;
    }

    private static boolean either(SqlType a, SqlType b, TypeKind kind) {
        return a.kind() == kind || b.kind() == kind;
    }
}
