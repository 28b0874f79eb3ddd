package io.thermocline.recovery;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.TreeState;
import io.thermocline.hot.RowStoreState;
import io.thermocline.log.LogPoint;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.StoreState;
import io.thermocline.transaction.TransactionState;
import io.thermocline.transaction.UndoState;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a checkpoint holds beside its pages. The control store guards it with a checksum.
 *
 * <pre>
 * checkpoint  long log position | long commit number | long replay from | long next transaction id |
 *             long next value id | int next store id | tree of undo | int count, undo logs | int count, stores
 * undo log    int slot | long end | long last record | long last garbage | long garbage done | long first block |
 *             bytes tail
 * store       int id | int space | byte kind | byte dropped | upper tree | cold tree | tree of large values |
 *             bytes cold ceiling
 * tree        long root page id | long pages
 * bytes       int length, or -1 for none | that many bytes
 * </pre>
 *
 * Numbers are big-endian.
 *
 * @param replayFrom where in the log the oldest open transaction began to write
 */
record Checkpoint(LogPoint logPoint, long replayFrom, TransactionState state) {
    static final Checkpoint NONE = new Checkpoint(LogPoint.START, LogPoint.START.position(), TransactionState.EMPTY);

    /** At least the fixed fields of any one part. */
    private static final int MAX_FIELD_BYTES = 80;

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
        out.putInt(state.undoLogs().size());
        for (UndoState log : state.undoLogs()) {
            out.putInt(log.slot()).putLong(log.end()).putLong(log.lastRecord()).putLong(log.lastGarbage());
            out.putLong(log.garbageDone()).putLong(log.firstBlock());
            putBytes(out, log.tail());
        }
        out.putInt(state.stores().size());
        for (StoreState store : state.stores()) {
            out.putInt(store.id()).putInt(store.space()).put((byte) store.kind().ordinal());
            out.put((byte) (store.dropped() ? 1 : 0));
            putTree(out, store.rows().upper());
            putTree(out, store.rows().cold());
            putTree(out, store.largeValues());
            putBytes(out, store.rows().coldCeiling());
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    static Checkpoint decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes);
        LogPoint logPoint = new LogPoint(in.getLong(), in.getLong());
        long replayFrom = in.getLong();
        TransactionState state = new TransactionState(
                in.getLong(),
                in.getLong(),
                in.getInt(),
                getTree(in),
                getList(in, Checkpoint::getUndoLog),
                getList(in, Checkpoint::getStore));
        return new Checkpoint(logPoint, replayFrom, state);
    }

    private static UndoState getUndoLog(ByteBuffer in) {
        return new UndoState(
                in.getInt(),
                in.getLong(),
                in.getLong(),
                in.getLong(),
                in.getLong(),
                in.getLong(),
                requireNonNull(getBytes(in)));
    }

    private static StoreState getStore(ByteBuffer in) {
        int id = in.getInt();
        int space = in.getInt();
        StoreKind kind = StoreKind.values()[in.get()];
        boolean dropped = in.get() != 0;
        TreeState upper = getTree(in);
        TreeState cold = getTree(in);
        TreeState largeValues = getTree(in);
        return new StoreState(id, space, kind, dropped, new RowStoreState(upper, cold, getBytes(in)), largeValues);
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

    private static void putBytes(ByteBuffer out, byte @Nullable [] bytes) {
        if (bytes == null) {
            out.putInt(-1);
        } else {
            out.putInt(bytes.length).put(bytes);
        }
    }

    private static byte @Nullable [] getBytes(ByteBuffer in) {
        int length = in.getInt();
        if (length < 0) {
            return null;
        }
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }
}
