package io.thermocline.sql.logic;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One step of a sqllogictest file. */
sealed interface LogicRecord {
    int line();

    String sql();

    record Statement(int line, String sql, boolean succeeds) implements LogicRecord {}

    /**
     * A query and its result.
     *
     * @param types a letter for each column: I for integer, R for real, T for text
     * @param label queries that share one must have the same result
     * @param expected one value to a line, or the single line "N values hashing to MD5"
     */
    record Query(
            int line,
            String sql,
            String types,
            Sort sort,
            @Nullable String label,
            List<String> expected) implements LogicRecord {}

    enum Sort {
        NOSORT,
        ROWSORT,
        VALUESORT
    }
}
