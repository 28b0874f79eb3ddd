package io.thermocline.hot;

import io.thermocline.btree.ValueBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An ordered map from keys to rows, safe for many threads, each with its own {@link RowAccess}.
 *
 * <p>A change is a compare-and-set: {@link #locate} the row, decide, then {@link #tryPut} or {@link #tryRemove}, which
 * succeed only if the row is still as it was located. When they fail they have removed the obstacle, if there was one,
 * and the caller starts over.
 */
public sealed interface RowStore permits PlainStore, TieredStore {
    /** The bit of a row's first byte that belongs to the store. Callers ignore it, and it may change. */
    int RESERVED_BIT = 0x80;

    /** Copies the key's row, if it has one, to {@link RowAccess#row}. */
    boolean read(RowAccess access, byte[] key);

    /** Like {@link #read}, as the first step of a change. */
    boolean locate(RowAccess access, byte[] key);

    /** Sets the located key's row, and runs {@code alongside} in the same pass through the gate. */
    boolean tryPut(RowAccess access, byte[] key, ValueBuffer row, int attempt, Runnable alongside);

    /** Removes the located row, and runs {@code alongside} in the same pass through the gate. */
    boolean tryRemove(RowAccess access, byte[] key, int attempt, Runnable alongside);

    /** The rows from {@code from} up to but not including {@code to}; null leaves that end open. */
    RowCursor scan(RowAccess access, byte @Nullable [] from, byte @Nullable [] to, boolean descending);

    /** The store as a checkpoint finds it, while the gate is shut. */
    RowStoreState state();

    /** The pages of the hot tree or, in a memory tablespace, of the only one. */
    long hotPages();
}
