package io.thermocline.perf.paging;

import java.util.Locale;

/** What the operations of a phase do. */
public enum Mix {
    READS,
    /** Half of the operations write the row back, changed, after reading it. */
    UPDATES;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
