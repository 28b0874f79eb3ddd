package io.thermocline.sql.function;

import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.Volatility;
import java.util.List;

/**
 * An operator or function, resolved for the types of one call.
 *
 * @param parameters the type to cast each argument to; never polymorphic
 * @param strict whether a null argument makes the result null, without the body being called
 */
public record Routine(
        String name, List<SqlType> parameters, SqlType result, Volatility volatility, boolean strict, Body body) {}
