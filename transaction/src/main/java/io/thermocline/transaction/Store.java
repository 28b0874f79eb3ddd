package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.btree.TreeState;
import io.thermocline.buffer.BufferPool;
import io.thermocline.hot.Heat;
import io.thermocline.hot.RowAccess;
import io.thermocline.hot.RowCursor;
import io.thermocline.hot.RowStore;
import io.thermocline.hot.RowStoreState;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of one partition. */
public final class Store {
    /** For a guess at the rows of a store that is away. */
    private static final int TYPICAL_ROWS_PER_PAGE = 32;

    final int id;
    final int space;
    final Space home;
    final StoreKind kind;
    final RowStore rows;
    final LargeValues largeValues;

    /** Those who hold {@link RowLock#SHARE} on any of its rows. */
    final List<SharedLocks.Share> sharers = new CopyOnWriteArrayList<>();

    /** Those who hold {@link RowLock#KEY_SHARE}. */
    final List<SharedLocks.Share> keySharers = new CopyOnWriteArrayList<>();

    /** Its pages are being freed, or have been. */
    volatile boolean dropped;

    /** Nothing is left of it. Guarded by the purger's lock. */
    boolean forgotten;

    /** Its space is not here. Every access looks at this, so it is not left among the space's busy counters. */
    volatile boolean away;

    /** The transaction that has asked to drop it, and has not rolled that back. */
    volatile long dropper = RowVersion.NO_WRITER;

    private final BufferPool pool;

    /** The transaction that created it, unless that was before the last restart. */
    private final long creator;

    Store(StoreState state, Space home, RowStore rows, LargeValues largeValues, BufferPool pool, long creator) {
        this.id = state.id();
        this.space = state.space();
        this.home = home;
        this.kind = state.kind();
        this.rows = rows;
        this.largeValues = largeValues;
        this.pool = pool;
        this.creator = creator;
    }

    /** Never that of another store, whose creation was committed. */
    public int id() {
        return id;
    }

    public StoreKind kind() {
        return kind;
    }

    /** The page space of its tablespace. */
    public int space() {
        return space;
    }

    /** Its pages, in memory or on disk, those of large values included. */
    public long pages() {
        return rowPages() + largeValues.tree().pages();
    }

    /** Those of its pages that hold hot rows or belong to memory. */
    public long hotPages() {
        return away
                ? 0
                : rows.hotPages() + (kind.isInMemory() ? largeValues.tree().pages() : 0);
    }

    public Heat heat() {
        return rows.heat();
    }

    long rowPages() {
        return rows.trees().stream().mapToLong(BTree::pages).sum();
    }

    /** The greatest key of anything in it, uncommitted and deleted rows included; null if it is empty. */
    public byte @Nullable [] highestKey() {
        return home.<byte @Nullable []>visit(
                () -> {
                    RowCursor cursor = rows.scan(new RowAccess(pool), null, null, true);
                    return cursor.next() ? cursor.key() : null;
                },
                () -> {
                    throw Space.unavailable();
                });
    }

    /** About how many rows it has, committed or not. Exact if it has only a few pages, and a guess if it is offline. */
    public long estimateRows(RandomGenerator random) {
        return home.visit(
                () -> new StoreSurvey(this, new RowAccess(pool), random).estimateRows(),
                () -> rowPages() * TYPICAL_ROWS_PER_PAGE);
    }

    /**
     * Hands over the keys and newest values of about {@code count} rows chosen at random, or of all if there are fewer.
     * Rows with large values are left out, and no row is heated. A store that is offline gives none.
     */
    public void sample(int count, RandomGenerator random, BiConsumer<byte[], byte[]> rows) {
        home.visit(
                () -> {
                    new StoreSurvey(this, new RowAccess(pool), random).sample(count, rows);
                    return true;
                },
                () -> false);
    }

    List<BTree> trees() {
        return Stream.concat(rows.trees().stream(), Stream.of(largeValues.tree()))
                .toList();
    }

    /** Makes its trees look empty to anyone who still reads them, and keeps background work out. */
    void abandon() {
        rows.abandon();
        largeValues.tree().abandon();
    }

    void requireLive() {
        requireUndropped();
        if (away) {
            throw Space.unavailable();
        }
    }

    void requireUndropped() {
        if (dropped) {
            throw new RefusedException(SqlState.UNDEFINED_TABLE, "the table or index has been dropped");
        }
    }

    /** Replay would meet a change before the store's creation, if anyone else could commit one first. */
    void requireWritableBy(Txn transaction) {
        requireLive();
        requireCreatedFor(transaction);
    }

    void requireCreatedFor(Txn transaction) {
        if (creator != transaction.id
                && !transaction.manager.snapshots.current().sees(creator)) {
            throw new IllegalStateException("the creation of store " + id + " has not been committed");
        }
    }

    boolean isDroppedAsOf(Snapshot snapshot) {
        long asked = dropper;
        return dropped || (asked != RowVersion.NO_WRITER && snapshot.sees(asked));
    }

    /** A restart finds a volatile store empty, and a temporary one dropped. No snapshot that holds off a drop survives it. */
    StoreState state(Snapshot now) {
        boolean gone = isDroppedAsOf(now) || kind == StoreKind.TEMPORARY;
        return kind == StoreKind.VOLATILE
                ? new StoreState(id, space, kind, gone, RowStoreState.EMPTY, TreeState.EMPTY)
                : new StoreState(
                        id, space, kind, gone, rows.state(), largeValues.tree().state());
    }
}
