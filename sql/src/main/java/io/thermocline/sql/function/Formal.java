package io.thermocline.sql.function;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import java.util.Locale;

/** A type as a {@link Signature} declares it: a real one, or one that the arguments of a call decide. */
sealed interface Formal {
    record Exact(SqlType type) implements Formal {}

    /** PostgreSQL's pseudo-types of the same names. */
    enum Pseudo implements Formal {
        /** Takes every type, whatever the other arguments are. */
        ANY,
        ANYNONARRAY,
        /** This and {@link #ANYARRAY} must agree exactly on the element type. */
        ANYELEMENT,
        ANYARRAY,
        /** This and {@link #ANYCOMPATIBLEARRAY} are cast to a common element type. */
        ANYCOMPATIBLE,
        ANYCOMPATIBLEARRAY;

        boolean isArray() {
            return this == ANYARRAY || this == ANYCOMPATIBLEARRAY;
        }

        boolean isCompatible() {
            return this == ANYCOMPATIBLE || this == ANYCOMPATIBLEARRAY;
        }
    }

    static Formal parse(String name) {
        if (name.startsWith("any")) {
            return Pseudo.valueOf(name.toUpperCase(Locale.ROOT));
        }
        SqlType type = SqlType.named(name.replace("[]", ""), List.of());
        return new Exact(name.endsWith("[]") ? SqlType.arrayOf(type) : type);
    }

    default boolean is(SqlType type) {
        return this instanceof Exact exact && exact.type().equals(type);
    }
}
