package io.thermocline.sql.function;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Cast;
import io.thermocline.sql.type.Casts;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link Signature} applied to the types of some arguments, with its pseudo-types made concrete. */
record Call(String name, Signature signature, List<SqlType> parameters, List<SqlType> results) {

    /** Whether implicit casts are enough to pass the arguments. */
    static boolean accepts(Signature signature, List<SqlType> arguments) {
        for (int i = 0; i < arguments.size(); i++) {
            if (!accepts(signature.parameter(i), arguments.get(i))) {
                return false;
            }
        }
        return element(signature, arguments) != null;
    }

    /** The signature must {@linkplain #accepts accept} the arguments. */
    static Call of(String name, Signature signature, List<SqlType> arguments) {
        SqlType element = requireNonNull(element(signature, arguments));
        List<SqlType> parameters = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            Formal formal = signature.parameter(i);
            boolean free = formal == Formal.Pseudo.ANY || formal == Formal.Pseudo.ANYNONARRAY;
            parameters.add(free ? orText(arguments.get(i)) : concrete(formal, element));
        }
        List<SqlType> results = signature.results().stream()
                .map(result -> concrete(result, element))
                .toList();
        return new Call(name, signature, List.copyOf(parameters), results);
    }

    /** An explicit cast that is known to exist. */
    static Cast.Conversion conversion(SqlType from, SqlType to) {
        return requireNonNull(Casts.find(from, to, Coercion.EXPLICIT)).conversion();
    }

    SqlType parameter(int index) {
        return parameters.get(index);
    }

    SqlType result() {
        return results.getFirst();
    }

    /** The values of the parameters that the call leaves out. */
    List<Object> defaults() {
        return signature.defaultsAfter(parameters.size());
    }

    private static boolean accepts(Formal formal, SqlType argument) {
        boolean array = argument.kind() == TypeKind.ARRAY;
        return argument.kind() == TypeKind.UNKNOWN
                || switch (formal) {
                    case Formal.Exact(SqlType type) -> Casts.find(argument, type, Coercion.IMPLICIT) != null;
                    case Formal.Pseudo.ANY, Formal.Pseudo.ANYELEMENT -> true;
                    case Formal.Pseudo pseudo -> pseudo.isArray() == array;
                };
    }

    /** The element type that the polymorphic arguments agree on: UNKNOWN if they say nothing, null if they differ. */
    private static @Nullable SqlType element(Signature signature, List<SqlType> arguments) {
        SqlType agreed = SqlType.UNKNOWN;
        for (int i = 0; i < arguments.size(); i++) {
            SqlType argument = arguments.get(i);
            if (!(signature.parameter(i) instanceof Formal.Pseudo pseudo)
                    || pseudo == Formal.Pseudo.ANY
                    || argument.kind() == TypeKind.UNKNOWN) {
                continue;
            }
            SqlType element = pseudo.isArray() ? argument.requireElement() : argument;
            if (agreed.kind() == TypeKind.UNKNOWN || agreed.equals(element)) {
                agreed = element;
            } else if (pseudo.isCompatible() && Category.of(agreed) == Category.of(element)) {
                boolean widens =
                        !Category.isPreferred(agreed) && castable(agreed, element) && !castable(element, agreed);
                if (!widens && !castable(element, agreed)) {
                    return null;
                }
                agreed = widens ? element : agreed;
            } else {
                return null;
            }
        }
        return agreed;
    }

    private static boolean castable(SqlType from, SqlType to) {
        return Casts.find(from, to, Coercion.IMPLICIT) != null;
    }

    private static SqlType concrete(Formal formal, SqlType element) {
        return switch (formal) {
            case Formal.Exact(SqlType type) -> type;
            case Formal.Pseudo pseudo -> {
                if (element.kind() == TypeKind.UNKNOWN && !pseudo.isCompatible()) {
                    throw new SqlException(
                            SqlState.DATATYPE_MISMATCH,
                            "could not determine polymorphic type because input has type unknown");
                }
                if (element.kind() == TypeKind.ARRAY && pseudo.isArray()) {
                    throw SqlException.unsupported("an array of more than one dimension");
                }
                yield pseudo.isArray() ? SqlType.arrayOf(orText(element)) : orText(element);
            }
        };
    }

    private static SqlType orText(SqlType type) {
        return type.kind() == TypeKind.UNKNOWN ? SqlType.TEXT : type;
    }
}
