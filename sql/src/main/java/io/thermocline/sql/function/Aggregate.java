package io.thermocline.sql.function;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import java.util.function.Supplier;

/**
 * An aggregate, resolved for the types of one call.
 *
 * @param skipsNulls whether the caller must leave out rows whose first argument is null
 */
public record Aggregate(
        String name, List<SqlType> parameters, SqlType result, boolean skipsNulls, Supplier<Accumulator> factory) {}
