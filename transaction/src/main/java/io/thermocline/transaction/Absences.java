package io.thermocline.transaction;

import io.thermocline.btree.Leaf;
import io.thermocline.buffer.BufferPool;
import io.thermocline.hot.RowAccess;
import java.util.List;

/**
 * Takes the stores of a space out of service, and back. Transactions must have been kept out of the space already; this
 * keeps out the background work. The calls that concern one space come one at a time.
 */
public final class Absences {
    private final Stores stores;
    private final Purger purger;
    private final Backlog backlog;
    private final Warmer warmer;
    private final Snapshots snapshots;

    // Guarded by the purger's lock.
    private final RowAccess access;
    private final Leaf leaf;
    private final Repairer repairer;

    Absences(TransactionManager manager, BufferPool pool) {
        this.stores = manager.stores;
        this.purger = manager.purger;
        this.backlog = manager.backlog;
        this.warmer = manager.warmer;
        this.snapshots = manager.snapshots;
        this.access = new RowAccess(pool);
        this.leaf = new Leaf(pool);
        this.repairer = manager.newRepairer(access, leaf);
    }

    /** When this returns, nobody changes the space's pages, and what would have to waits until it is back. */
    public void withdraw(int space) {
        purger.between(() -> change(stores.space(space), Space.Presence.AWAY));
    }

    /** Withdraws a space for good, once none of its pages is in the pool. Its stores are then dropped without I/O. */
    public void abandon(int space) {
        purger.between(() -> change(stores.space(space), Space.Presence.LOST));
    }

    /**
     * Makes the changes that have waited for a space, whose pages can be read again. For an abandoned one it only frees
     * them.
     *
     * @param pace is run between steps
     */
    public void catchUp(int spaceId, Runnable pace) {
        Space space = stores.space(spaceId);
        if (space.presence == Space.Presence.AWAY) {
            // So that the hot tier can shed what this adds to it.
            purger.between(
                    () -> space.stores.stream().filter(store -> !store.dropped).forEach(store -> store.rows.resume()));
        }
        while (purger.testBetween(() -> step(space))) {
            pace.run();
        }
    }

    private boolean step(Space space) {
        return backlog.step(space, stores, repairer, access, leaf);
    }

    /** Ends an absence, after {@link #catchUp}. */
    public void readmit(int spaceId) {
        Space space = stores.space(spaceId);
        purger.between(() -> {
            boolean more = true;
            while (more) {
                more = step(space); // What the purger has added since.
            }
            change(space, Space.Presence.HERE);
        });
        warmer.add(space.stores);
    }

    /** Forgets all stores of a space that is abandoned. */
    public void forget(int space) {
        purger.between(() -> List.copyOf(stores.space(space).stores).forEach(stores::forget));
    }

    /** Whether each store of a space is dropped, or will be if {@code transaction} commits. */
    public boolean isEmpty(int space, Txn transaction) {
        Snapshot now = snapshots.current();
        return stores.space(space).stores.stream()
                .allMatch(store -> store.isDroppedAsOf(now)
                        || (store.dropper != RowVersion.NO_WRITER && store.dropper == transaction.id));
    }

    private void change(Space space, Space.Presence presence) {
        space.visits.writeLock().lock();
        try {
            stores.setPresence(space, presence);
        } finally {
            space.visits.writeLock().unlock();
        }
    }
}
