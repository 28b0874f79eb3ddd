package io.thermocline.transaction;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An open transaction as another thread finds it. It runs on meanwhile, so the parts may be of different instants.
 *
 * @param owner what {@link Txn#setOwner} was given, or 0
 * @param snapshotAge how many writing transactions have ended since its oldest snapshot, or {@link #NO_SNAPSHOT}
 * @param wanted the table lock that it waits for; null if it waits for a row, or not at all
 * @param blockers the owners of the transactions that it waits for
 */
public record Activity(
        long owner,
        long snapshotAge,
        List<Lock> held,
        boolean waiting,
        @Nullable Lock wanted,
        List<Long> blockers) {
    public static final long NO_SNAPSHOT = -1;

    public record Lock(long object, TableLock mode) {}

    static List<Activity> of(TransactionManager manager) {
        List<Txn> open = Arrays.stream(manager.slots.all())
                .filter(slot -> slot.taken.get())
                .flatMap(slot -> Stream.ofNullable(slot.transaction))
                .filter(transaction -> !transaction.hasEnded())
                .toList();
        manager.waits.lock.lock();
        try {
            return open.stream().map(each -> of(each, open)).toList();
        } finally {
            manager.waits.lock.unlock();
        }
    }

    private static Activity of(Txn transaction, List<Txn> open) {
        TransactionManager manager = transaction.manager;
        Snapshot pin = transaction.slot.livePin();
        LockWaits.Obstacle obstacle = manager.waits.obstacleTo(transaction);
        return new Activity(
                transaction.owner,
                pin == null ? NO_SNAPSHOT : manager.snapshots.current().sequence() - pin.sequence(),
                transaction.slot.tables.list(),
                obstacle != null,
                manager.tableLocks.wantedBy(transaction),
                open.stream()
                        .filter(other ->
                                obstacle != null && !other.equals(transaction) && obstacle.isDueTo(transaction, other))
                        .map(other -> other.owner)
                        .toList());
    }
}
