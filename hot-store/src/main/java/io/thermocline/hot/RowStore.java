package io.thermocline.hot;

import io.thermocline.btree.BTree;
import io.thermocline.btree.ValueBuffer;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * An ordered map from keys to rows, safe for many threads, each with its own {@link RowAccess}.
 *
 * <p>A change is a compare-and-set: {@link #locate} the row, decide, then {@link #tryPut} or {@link #tryRemove}, which
 * succeed only if the row is still as it was located. When they fail they have removed the obstacle, if there was one,
 * and the caller starts over.
 */
public sealed interface RowStore permits PlainStore, TieredStore {
    /**
     * A row picked at random.
     *
     * @param weight the number of rows in its leaf, so that the mean weight times the store's pages is its rows
     */
    record Pick(byte[] key, int weight) {}

    /** The bit of a row's first byte that belongs to the store. Callers ignore it, and it may change. */
    int RESERVED_BIT = 0x80;

    /** Copies the key's row, if it has one, to {@link RowAccess#row}. */
    boolean read(RowAccess access, byte[] key);

    /** Like {@link #read}, as the first step of a change. It leaves the row's heat as it is. */
    boolean locate(RowAccess access, byte[] key);

    /** Like {@link #locate} before a {@link #tryPut}, for a caller who can do without the old row: it may be overlooked. */
    default boolean locateBlindly(RowAccess access, byte[] key) {
        return locate(access, key);
    }

    /**
     * Counts the located row as used, unless it has just been read. This is for a write that names its key: one that follows
     * a scan must not make the row any hotter than the scan did.
     */
    default void touch(RowAccess access, byte[] key) {}

    /** Sets the located key's row, and runs {@code alongside} in the same pass through the gate. */
    boolean tryPut(RowAccess access, byte[] key, ValueBuffer row, int attempt, Runnable alongside);

    /** Removes the located row, and runs {@code alongside} in the same pass through the gate. */
    boolean tryRemove(RowAccess access, byte[] key, int attempt, Runnable alongside);

    /** The rows from {@code from} up to but not including {@code to}; null leaves that end open. */
    RowCursor scan(RowAccess access, byte @Nullable [] from, byte @Nullable [] to, boolean descending);

    /** Copies some row to {@link RowAccess#row} without heating it. Now and then, and if there is none, gives null. */
    @Nullable
    Pick pick(RowAccess access, RandomGenerator random);

    /** Lookups count themselves here. Scans and writes are for the caller to count, who knows if they are a user's. */
    Heat heat();

    /** The store's trees, the hot one first. */
    List<BTree> trees();

    /** Keeps background work out of the store, and waits for any that is in it. */
    default void suspend() {}

    default void resume() {}

    /** {@linkplain BTree#abandon Abandons} the trees, once no background work is changing them. */
    void abandon();

    /** The store as a checkpoint finds it, while the gate is shut. */
    RowStoreState state();

    /** The pages of the hot tree or, in a memory tablespace, of the only one. */
    long hotPages();
}
