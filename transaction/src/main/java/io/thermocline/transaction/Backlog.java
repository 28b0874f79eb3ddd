package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Intent;
import io.thermocline.buffer.Residency;
import io.thermocline.hot.PlainStore;
import io.thermocline.hot.RowAccess;
import io.thermocline.hot.RowCursor;
import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.swizzling.Frames;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The {@link Repair}s that wait for spaces to return, in order. They lie in a tree of the system space, so checkpoints
 * keep them, and a space that is away holds back neither the log nor undo.
 *
 * <pre>
 * key    short space | 6 bytes sequence number
 * value  byte repair | int store | short key length | key | row
 * </pre>
 *
 * Numbers are big-endian. A part of a large value is too long for that, so it follows under the next number, after a byte
 * of -1. Parts are added only during a restart, when no checkpoint can come between the two.
 */
final class Backlog {
    private static final int SEQUENCE_BITS = 48;
    private static final int HEADER_BYTES = 7;
    private static final byte CONTINUATION = -1;
    private static final int ENTRIES_PER_STEP = 256;

    private final BTree tree;
    private final AtomicLong nextSequence;
    private volatile long limitBytes;

    /** The limit holds until it is {@linkplain #liftLimit lifted}. */
    Backlog(BufferPool pool, BacklogState state, long limitBytes) {
        this.tree = new BTree(pool, Stores.SYSTEM_SPACE, Residency.COLD, state.tree(), _ -> {});
        this.nextSequence = new AtomicLong(state.nextSequence());
        this.limitBytes = limitBytes;
    }

    /** Ends the restart. After it only the purger adds entries, each in place of an undo record. */
    void liftLimit() {
        limitBytes = Long.MAX_VALUE;
    }

    BacklogState state() {
        return new BacklogState(tree.state(), nextSequence.get());
    }

    private static byte[] key(int space, long sequence) {
        return ByteBuffer.allocate(Long.BYTES)
                .putLong((long) space << SEQUENCE_BITS | sequence)
                .array();
    }

    void add(Leaf leaf, Store store, Repair repair, byte[] key, ValueBuffer row) {
        if (store.home.presence == Space.Presence.LOST) {
            return;
        }
        int inlineBytes = repair == Repair.REDO_PART ? 0 : row.length();
        ByteBuffer entry = ByteBuffer.allocate(HEADER_BYTES + key.length + inlineBytes);
        entry.put((byte) repair.ordinal())
                .putInt(store.id)
                .putShort((short) key.length)
                .put(key);
        entry.put(row.bytes(), 0, inlineBytes);
        long sequence = nextSequence.getAndAdd(repair == Repair.REDO_PART ? 2 : 1);
        tree.put(leaf, key(store.space, sequence), entry.array(), entry.capacity());
        if (repair == Repair.REDO_PART) {
            ByteBuffer rest =
                    ByteBuffer.allocate(1 + row.length()).put(CONTINUATION).put(row.bytes(), 0, row.length());
            tree.put(leaf, key(store.space, sequence + 1), rest.array(), rest.capacity());
        }
        if (tree.pages() * Frames.PAGE_BYTES > limitBytes) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED,
                    "the changes that wait for a tablespace whose files are missing exceed the undo limit of "
                            + Sizes.format(limitBytes)
                            + "; put its directory back, or open the database with a higher limit");
        }
    }

    /**
     * Takes out a space's oldest entries, and returns whether it had any. They are applied unless their store is gone
     * or the space is lost. For one thread at a time.
     */
    boolean step(Space space, Stores stores, Repairer repairer, RowAccess access, Leaf leaf) {
        RowCursor cursor = new PlainStore(tree, false, stores.trimmer())
                .scan(access, key(space.id, 0), key(space.id, (1L << SEQUENCE_BITS) - 1), false);
        ValueBuffer entry = new ValueBuffer();
        int count = 0;
        for (; count < ENTRIES_PER_STEP && cursor.next(); count++) {
            cursor.readRow(entry);
            if (entry.bytes()[0] != CONTINUATION && space.presence != Space.Presence.LOST) {
                apply(cursor.key(), entry, stores, repairer, leaf);
            }
            tree.remove(leaf, cursor.key());
        }
        return count > 0;
    }

    private void apply(byte[] entryKey, ValueBuffer entry, Stores stores, Repairer repairer, Leaf leaf) {
        ByteBuffer in = ByteBuffer.wrap(entry.bytes(), 0, entry.length());
        Repair repair = Repair.values()[in.get()];
        Store store = stores.find(in.getInt());
        byte[] key = new byte[in.getShort()];
        in.get(key);
        ValueBuffer row = new ValueBuffer();
        row.set(entry.bytes(), in.position(), in.remaining());
        if (repair == Repair.REDO_PART) {
            ByteBuffer next = ByteBuffer.allocate(Long.BYTES)
                    .putLong(ByteBuffer.wrap(entryKey).getLong() + 1);
            if (!tree.get(leaf, next.array(), Intent.SCAN, entry)) {
                throw new DamageException(
                        "a part of a large value is missing from the changes that wait for a tablespace");
            }
            row.set(entry.bytes(), 1, entry.length() - 1);
        }
        try {
            if (store != null) {
                repairer.apply(store, repair, key, row);
            }
        } catch (DamageException e) {
            if (repair != Repair.FREE_VALUE && repair != Repair.PURGE_ROW) {
                throw e;
            }
            Purger.reportLostGarbage(e);
        }
    }
}
