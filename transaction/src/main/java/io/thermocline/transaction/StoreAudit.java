package io.thermocline.transaction;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.hot.PlainStore;
import io.thermocline.hot.RowAccess;
import io.thermocline.hot.RowCursor;
import io.thermocline.io.Tally;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What an integrity check needs to know of row headers and large values. */
public final class StoreAudit {
    private StoreAudit() {}

    /** Why these bytes are not a row of a checkpoint with that state; null if they are one. */
    public static @Nullable String flaw(ValueBuffer row, TransactionState state) {
        if (!RowVersion.isWellFormed(row)) {
            return "has a malformed header";
        }
        if (RowVersion.writer(row) >= state.nextTransactionId()) {
            return "was written by transaction " + RowVersion.writer(row) + ", which has yet to begin";
        }
        return RowVersion.isLarge(row) && RowVersion.largeValue(row).id() >= state.nextValueId()
                ? "refers to large value " + RowVersion.largeValue(row).id() + ", which has yet to be made"
                : null;
    }

    /** Whether two rows are the same but for their headers, which each tree drops in its own time. */
    public static boolean isSameValue(ValueBuffer one, ValueBuffer other) {
        return RowVersion.isDeleted(one) == RowVersion.isDeleted(other)
                && RowVersion.isLarge(one) == RowVersion.isLarge(other)
                && Arrays.equals(RowVersion.inlineValue(one), RowVersion.inlineValue(other));
    }

    /** The stores that a definition should name, by id. */
    public static List<Store> lastingStores(TransactionManager manager) {
        Snapshot now = manager.snapshots.current();
        return manager.stores.all().stream()
                .filter(store -> store.kind != StoreKind.TEMPORARY && !store.isDroppedAsOf(now))
                .sorted(Comparator.comparingInt(Store::id))
                .toList();
    }

    public static boolean isHere(Store store) {
        return !store.away;
    }

    /**
     * Reports deleted rows, and parts of large values, that nothing will ever remove; and parts that are missing. No
     * transaction is open, and the purger has done all its work.
     */
    public static void checkGarbage(TransactionManager manager, BufferPool pool, Store store, Consumer<String> damage) {
        RowAccess access = new RowAccess(pool);
        ValueBuffer row = new ValueBuffer();
        Tally wanted = new Tally();
        long deleted = 0;
        for (RowCursor rows = store.rows.scan(access, null, null, false); rows.next(); ) {
            rows.readRow(row);
            if (RowVersion.isDeleted(row)) {
                deleted++;
            } else if (RowVersion.isLarge(row)) {
                addParts(RowVersion.largeValue(row), wanted);
            }
        }
        if (deleted > 0) {
            damage.accept(deleted + " of its deleted rows will never be removed");
        }
        Tally stored = new Tally();
        PlainStore parts = new PlainStore(store.largeValues.tree(), false, manager.stores.trimmer());
        for (RowCursor cursor = parts.scan(access, null, null, false); cursor.next(); ) {
            cursor.readRow(row);
            stored.add(cursor.key(), row.length());
        }
        if (!stored.matches(wanted)) {
            damage.accept("its rows refer to " + wanted.count() + " parts of large values, and it has "
                    + (stored.count() == wanted.count() ? "others" : stored.count()));
        }
    }

    private static void addParts(LargeValues.Ref value, Tally parts) {
        for (int part = 0; part < value.parts(); part++) {
            parts.add(
                    LargeValues.key(value.id(), part),
                    Math.min(LargeValues.PART_BYTES, value.length() - part * LargeValues.PART_BYTES));
        }
    }
}
