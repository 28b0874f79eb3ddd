package io.thermocline.transaction;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The snapshots that a slot's transaction reads from, and the pin that keeps the oldest of them readable. */
final class Views {
    private final Slot slot;

    /** In the order of opening. */
    private final List<View> open = new ArrayList<>();

    /** Above read committed, the transaction's one snapshot. */
    private @Nullable Snapshot shared;

    private boolean hasSnapshot;

    Views(Slot slot) {
        this.slot = slot;
    }

    boolean hasSnapshot() {
        return hasSnapshot;
    }

    /** The transaction's one snapshot, which is taken now if need be; or null, under read committed. */
    @Nullable
    Snapshot sharedSnapshot(Txn transaction) {
        hasSnapshot = true;
        if (shared == null && transaction.isolation != IsolationLevel.READ_COMMITTED) {
            shared = transaction.manager.snapshots.pin(slot);
            if (transaction.isolation == IsolationLevel.SERIALIZABLE) {
                transaction.trail = new Trail(shared);
            }
        }
        return shared;
    }

    View open(Txn transaction) {
        Snapshot snapshot = sharedSnapshot(transaction);
        return snapshot == null ? openLatest(transaction) : add(new View(transaction, snapshot, transaction.trail));
    }

    View openLatest(Txn transaction) {
        return add(new View(transaction, transaction.manager.snapshots.pin(slot), null));
    }

    private View add(View view) {
        open.add(view);
        return view;
    }

    void close(View view) {
        view.closed = true;
        open.remove(open.lastIndexOf(view));
        Snapshot oldest = open.isEmpty() ? null : open.getFirst().snapshot;
        slot.movePin(oldest == null || (shared != null && shared.isOlderThan(oldest)) ? shared : oldest);
    }

    /** Closes the views that show changes from that offset of the undo log on. */
    void closeThoseShowing(long undoOffset) {
        while (!open.isEmpty() && open.getLast().undoEnd > undoOffset) {
            close(open.getLast());
        }
    }

    /** Lets go of everything, as the transaction ends. */
    void reset() {
        while (!open.isEmpty()) {
            open.removeLast().closed = true;
        }
        shared = null;
        hasSnapshot = false;
        slot.movePin(null);
    }
}
