package io.thermocline.transaction;

import io.thermocline.buffer.Residency;

/** The kinds of store, which but for the last are those of tablespace. The order is part of the file format. */
public enum StoreKind {
    TIERED(Residency.COLD),
    DISK(Residency.COLD),
    MEMORY(Residency.PINNED),
    VOLATILE(Residency.VOLATILE),
    /** For one user's temporary tables: paged like a disk store, but not logged, and dropped by a restart. */
    TEMPORARY(Residency.COLD);

    /** That of every tree but a hot one. */
    final Residency residency;

    StoreKind(Residency residency) {
        this.residency = residency;
    }

    public boolean isInMemory() {
        return residency != Residency.COLD;
    }

    boolean isLogged() {
        return this != VOLATILE && this != TEMPORARY;
    }
}
