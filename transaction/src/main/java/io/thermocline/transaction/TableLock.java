package io.thermocline.transaction;

/** The modes of a lock on a whole object, weakest first. They conflict as PostgreSQL's do. */
public enum TableLock {
    // One bit for each mode that it conflicts with, the weakest on the right.
    ACCESS_SHARE(0b1000_0000),
    ROW_SHARE(0b1100_0000),
    ROW_EXCLUSIVE(0b1111_0000),
    SHARE_UPDATE_EXCLUSIVE(0b1111_1000),
    SHARE(0b1110_1100),
    SHARE_ROW_EXCLUSIVE(0b1111_1100),
    EXCLUSIVE(0b1111_1110),
    ACCESS_EXCLUSIVE(0b1111_1111);

    private final int conflicts;

    TableLock(int conflicts) {
        this.conflicts = conflicts;
    }

    int bit() {
        return 1 << ordinal();
    }

    /** Whether it conflicts with any of the modes whose {@linkplain #bit bits} are given. */
    boolean conflictsWith(int modes) {
        return (conflicts & modes) != 0;
    }
}
