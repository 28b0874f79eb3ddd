package io.thermocline.transaction;

import io.thermocline.buffer.Residency;

/** The kinds of tablespace. The order is part of the file format. */
public enum StoreKind {
    TIERED(Residency.COLD),
    DISK(Residency.COLD),
    MEMORY(Residency.PINNED),
    VOLATILE(Residency.VOLATILE);

    /** That of every tree but a hot one. */
    final Residency residency;

    StoreKind(Residency residency) {
        this.residency = residency;
    }

    public boolean isInMemory() {
        return residency != Residency.COLD;
    }

    boolean isLogged() {
        return this != VOLATILE;
    }
}
