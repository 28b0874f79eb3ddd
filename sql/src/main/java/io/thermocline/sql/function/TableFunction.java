package io.thermocline.sql.function;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A function that returns rows, resolved for the types of one call. A null argument gives no rows, without {@code
 * rows} being called. A single column that has no name of its own bears the function's.
 */
public record TableFunction(
        String name, List<SqlType> parameters, List<String> columnNames, List<SqlType> columnTypes, Rows rows) {
    @FunctionalInterface
    public interface Rows {
        /** Makes the rows as they are asked for, each in a new array. */
        Iterator<@Nullable Object[]> apply(Object[] arguments, Environment e);
    }
}
