package io.thermocline.sql.function;

import io.thermocline.sql.type.Cast;
import io.thermocline.sql.type.Casts;
import io.thermocline.sql.type.Coercion;
import java.util.List;

/** A type's name used as a function, as in {@code date(created)}. It is the explicit cast to that type. */
final class CastFunctions {
    /** The names that PostgreSQL's grammar lets stand before a parenthesis. */
    private static final List<String> NAMES = List.of(
            "bool",
            "int2",
            "int4",
            "int8",
            "float4",
            "float8",
            "text",
            "bytea",
            "date",
            "timestamptz",
            "uuid",
            "json",
            "jsonb");

    private CastFunctions() {}

    static void declare(Overloads<Routine> overloads) {
        for (String name : NAMES) {
            overloads.add(name + "(any) " + name, call -> {
                Cast cast = Casts.find(call.parameter(0), call.result(), Coercion.EXPLICIT);
                if (cast == null) {
                    throw overloads.missing(name, call.parameters());
                }
                Body.Unary body = cast.conversion()::apply;
                return new Routine(name, call.parameters(), call.result(), cast.volatility(), true, body);
            });
        }
    }
}
