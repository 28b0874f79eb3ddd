package io.thermocline.transaction;

import org.jspecify.annotations.Nullable;

/** Learns which keys a transaction depends on, present or not. Serializable isolation is built on this. */
public interface ReadObserver {
    void readKey(Store store, byte[] key);

    /** From {@code from} up to but not including {@code to}; null leaves that end open. */
    void readRange(Store store, byte @Nullable [] from, byte @Nullable [] to);
}
