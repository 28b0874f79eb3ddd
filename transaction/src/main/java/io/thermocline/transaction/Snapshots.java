package io.thermocline.transaction;

import static java.util.Objects.requireNonNull;

import io.thermocline.hot.RowTrimmer;
import io.thermocline.log.RedoLog;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;

/**
 * The three snapshots that matter to everyone, newest first.
 *
 * <ul>
 *   <li>The <i>current</i> one.
 *   <li>The <i>confirmed</i> one, whose synced commits are all on disk. A row of a later writer is not shown to a
 *       client before the log has caught up.
 *   <li>The <i>horizon</i>, which is no later than that or than any in use. What it sees needs no header and no undo.
 * </ul>
 */
final class Snapshots implements RowTrimmer {
    /** Beyond this many slots, only the purger looks through them all. */
    private static final int MAX_SLOTS_TO_SCAN_INLINE = 64;

    private final Slots slots;
    private final AtomicLong nextTransactionId;
    private final AtomicReference<Snapshot> confirmed;
    private final AtomicReference<Snapshot> horizon;
    private volatile Snapshot current;
    private volatile LongSupplier confirmedPosition = () -> 0;

    Snapshots(Slots slots, long nextTransactionId) {
        this.slots = slots;
        this.nextTransactionId = new AtomicLong(nextTransactionId);
        this.current = Snapshot.quiet(0, nextTransactionId);
        this.confirmed = new AtomicReference<>(current);
        this.horizon = new AtomicReference<>(current);
    }

    /** Ends recovery: ids go on above all that the log has seen. */
    void resume(RedoLog log) {
        current = Snapshot.quiet(1, nextTransactionId.accumulateAndGet(log.highestTransactionId() + 1, Math::max));
        confirmedPosition = log::confirmedPosition;
    }

    long newTransactionId() {
        return nextTransactionId.getAndIncrement();
    }

    long nextTransactionId() {
        return nextTransactionId.get();
    }

    Snapshot current() {
        return current;
    }

    /** Makes a transaction visible, and with that releases its row locks. The caller holds the commit lock. */
    Snapshot finish(long transactionId, long syncPosition) {
        Snapshot next = current.afterFinish(transactionId, syncPosition);
        current = next;
        return next;
    }

    /** Keeps the horizon from passing the snapshot that this returns, until the slot's pin is cleared. */
    Snapshot pin(Slot slot) {
        if (slot.pin == null) {
            slot.pin = current;
        }
        // Read again: a search for the horizon that missed the pin began before now, and so finds none later than this.
        return current;
    }

    Snapshot confirmed() {
        return requireNonNull(confirmed.get());
    }

    void confirm(Snapshot snapshot) {
        if (confirmed().isOlderThan(snapshot)) {
            confirmed.accumulateAndGet(snapshot, Snapshot::orLater);
        }
    }

    Snapshot horizon() {
        return requireNonNull(horizon.get());
    }

    Snapshot advanceHorizon() {
        Snapshot latest = current;
        if (latest.syncPosition() <= confirmedPosition.getAsLong()) {
            confirm(latest);
        }
        return horizon.accumulateAndGet(oldestInUse(confirmed()), Snapshot::orLater);
    }

    /** The oldest of {@code latest} and the snapshots that are pinned. */
    Snapshot oldestInUse(Snapshot latest) {
        Snapshot oldest = latest;
        for (Slot slot : slots.all()) {
            Snapshot pin = slot.livePin();
            if (pin != null && pin.isOlderThan(oldest)) {
                oldest = pin;
            }
        }
        return oldest;
    }

    @Override
    public void refresh() {
        if (slots.all().length <= MAX_SLOTS_TO_SCAN_INLINE) {
            advanceHorizon();
        }
    }

    @Override
    public boolean mayTrim(byte first) {
        return RowVersion.hasRemovableHeader(first);
    }

    @Override
    public int headerBytes(byte first) {
        return RowVersion.removableBytes(first);
    }

    @Override
    public int trim(byte[] row) {
        return horizon().sees(RowVersion.writer(row)) ? RowVersion.removeHeader(row) : 0;
    }
}
