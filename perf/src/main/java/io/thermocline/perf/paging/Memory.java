package io.thermocline.perf.paging;

import io.thermocline.perf.workload.Rows;
import java.util.Locale;

/** A memory budget, against the rows' bytes. */
public enum Memory {
    /** Twice the rows' bytes: pages have overhead, and memory tablespaces may take only three quarters of a budget. */
    ALL,
    HALF,
    TENTH;

    long budgetBytes(long rows) {
        long rowBytes = rows * Rows.ROW_BYTES;
        return switch (this) {
            case ALL -> 2 * rowBytes;
            case HALF -> rowBytes / 2;
            case TENTH -> rowBytes / 10;
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
