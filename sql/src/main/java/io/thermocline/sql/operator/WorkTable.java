package io.thermocline.sql.operator;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.spill.RowTape;
import org.jspecify.annotations.Nullable;

/** The rows that the last step of a {@link RecursiveUnion} found. */
final class WorkTable {
    private @Nullable RowTape rows;
    private long generation;

    void replace(RowTape found) {
        rows = found;
        generation++;
    }

    RowTape.Reader reader() {
        return requireNonNull(rows, "a work table was read outside its recursion")
                .reader();
    }

    /** Grows whenever the rows change. */
    long generation() {
        return generation;
    }
}
