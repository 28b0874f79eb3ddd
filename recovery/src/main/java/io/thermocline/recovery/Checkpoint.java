package io.thermocline.recovery;

import io.thermocline.btree.TreeState;
import io.thermocline.hot.RowStoreState;
import io.thermocline.io.DamageException;
import io.thermocline.log.LogPoint;
import io.thermocline.transaction.BacklogState;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.StoreState;
import io.thermocline.transaction.TransactionState;
import io.thermocline.transaction.UndoState;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/**
 * What a checkpoint holds beside its pages. The control store guards it with a checksum.
 *
 * <pre>
 * checkpoint  long log position | long commit number | long replay from | long next transaction id |
 *             long next value id | int next store id | tree of undo | tree of the backlog |
 *             long next number in the backlog | int count, undo logs | int count, stores
 * undo log    int slot | long end | long last record | long last garbage | long garbage done | long first block |
 *             bytes tail
 * store       int id | int space | byte kind | byte flags | upper tree | cold tree | tree of large values |
 *             bytes cold ceiling
 * tree        long root page id | long pages
 * bytes       int length | that many bytes
 * </pre>
 *
 * Numbers are big-endian. A store's flags say whether it is dropped, and which of its last four fields follow.
 *
 * @param replayFrom where in the log the oldest open transaction began to write
 */
record Checkpoint(LogPoint logPoint, long replayFrom, TransactionState state) {
    static final Checkpoint NONE = new Checkpoint(LogPoint.START, LogPoint.START.position(), TransactionState.EMPTY);

    /** At least the fixed fields of any one part. */
    private static final int MAX_FIELD_BYTES = 96;

    private static final int DROPPED = 1;
    private static final int HAS_UPPER = 2;
    private static final int HAS_COLD = 4;
    private static final int HAS_LARGE_VALUES = 8;
    private static final int HAS_CEILING = 16;

    byte[] encode() {
        int bound =
                MAX_FIELD_BYTES * (1 + state.undoLogs().size() + state.stores().size());
        bound += state.undoLogs().stream().mapToInt(log -> log.tail().length).sum();
        bound += state.stores().stream()
                .map(store -> store.rows().coldCeiling())
                .mapToInt(key -> key == null ? 0 : key.length)
                .sum();
        ByteBuffer out = ByteBuffer.allocate(bound);
        out.putLong(logPoint.position()).putLong(logPoint.commitNumber()).putLong(replayFrom);
        out.putLong(state.nextTransactionId()).putLong(state.nextValueId()).putInt(state.nextStoreId());
        putTree(out, state.undoTree());
        putTree(out, state.backlog().tree());
        out.putLong(state.backlog().nextSequence());
        out.putInt(state.undoLogs().size());
        for (UndoState log : state.undoLogs()) {
            out.putInt(log.slot()).putLong(log.end()).putLong(log.lastRecord()).putLong(log.lastGarbage());
            out.putLong(log.garbageDone()).putLong(log.firstBlock());
            putBytes(out, log.tail());
        }
        out.putInt(state.stores().size());
        state.stores().forEach(store -> putStore(out, store));
        return Arrays.copyOf(out.array(), out.position());
    }

    private static void putStore(ByteBuffer out, StoreState store) {
        out.putInt(store.id()).putInt(store.space()).put((byte) store.kind().ordinal());
        int flagsAt = out.position();
        out.put((byte) 0);
        int flags = store.dropped() ? DROPPED : 0;
        flags |= putUnlessEmpty(out, store.rows().upper(), HAS_UPPER);
        flags |= putUnlessEmpty(out, store.rows().cold(), HAS_COLD);
        flags |= putUnlessEmpty(out, store.largeValues(), HAS_LARGE_VALUES);
        byte[] ceiling = store.rows().coldCeiling();
        if (ceiling != null) {
            putBytes(out, ceiling);
            flags |= HAS_CEILING;
        }
        out.put(flagsAt, (byte) flags);
    }

    private static int putUnlessEmpty(ByteBuffer out, TreeState tree, int flag) {
        if (tree.rootPageId() == TreeState.EMPTY.rootPageId()) {
            return 0;
        }
        putTree(out, tree);
        return flag;
    }

    static Checkpoint decode(byte[] bytes) {
        try {
            return decode(ByteBuffer.wrap(bytes));
        } catch (BufferUnderflowException | IndexOutOfBoundsException _) {
            throw new DamageException("the control store's checkpoint record passes its checksum, but is malformed");
        }
    }

    private static Checkpoint decode(ByteBuffer in) {
        LogPoint logPoint = new LogPoint(in.getLong(), in.getLong());
        long replayFrom = in.getLong();
        TransactionState state = new TransactionState(
                in.getLong(),
                in.getLong(),
                in.getInt(),
                getTree(in),
                new BacklogState(getTree(in), in.getLong()),
                getList(in, Checkpoint::getUndoLog),
                getList(in, Checkpoint::getStore));
        return new Checkpoint(logPoint, replayFrom, state);
    }

    private static UndoState getUndoLog(ByteBuffer in) {
        return new UndoState(
                in.getInt(), in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong(), getBytes(in));
    }

    private static StoreState getStore(ByteBuffer in) {
        int id = in.getInt();
        int space = in.getInt();
        StoreKind kind = StoreKind.values()[in.get()];
        int flags = in.get();
        TreeState upper = (flags & HAS_UPPER) == 0 ? TreeState.EMPTY : getTree(in);
        TreeState cold = (flags & HAS_COLD) == 0 ? TreeState.EMPTY : getTree(in);
        TreeState largeValues = (flags & HAS_LARGE_VALUES) == 0 ? TreeState.EMPTY : getTree(in);
        RowStoreState rows = new RowStoreState(upper, cold, (flags & HAS_CEILING) == 0 ? null : getBytes(in));
        return new StoreState(id, space, kind, (flags & DROPPED) != 0, rows, largeValues);
    }

    private static <T> List<T> getList(ByteBuffer in, Function<ByteBuffer, T> element) {
        List<T> list = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            list.add(element.apply(in));
        }
        return list;
    }

    private static void putTree(ByteBuffer out, TreeState tree) {
        out.putLong(tree.rootPageId()).putLong(tree.pages());
    }

    private static TreeState getTree(ByteBuffer in) {
        return new TreeState(in.getLong(), in.getLong());
    }

    private static void putBytes(ByteBuffer out, byte[] bytes) {
        out.putInt(bytes.length).put(bytes);
    }

    private static byte[] getBytes(ByteBuffer in) {
        byte[] bytes = new byte[Objects.checkIndex(in.getInt(), in.remaining() + 1)];
        in.get(bytes);
        return bytes;
    }
}
