package io.thermocline.recovery;

import io.thermocline.buffer.BufferPool;
import io.thermocline.cold.Availability;
import io.thermocline.cold.ColdStore;
import io.thermocline.cold.SpaceAdmin;
import io.thermocline.transaction.Absences;
import java.nio.file.Path;

/**
 * Takes a whole space through the layers: away, back, or out of the database. The caller has kept transactions out of it,
 * and makes one call at a time for any one space.
 */
public final class SpaceControl {
    private final Home home;
    private final SpaceAdmin files;
    private final BufferPool pool;
    private final Absences stores;
    private final Checkpointer checkpointer;

    SpaceControl(Home home, SpaceAdmin files, BufferPool pool, Absences stores, Checkpointer checkpointer) {
        this.home = home;
        this.files = files;
        this.pool = pool;
        this.stores = stores;
        this.checkpointer = checkpointer;
    }

    /** The first step of a restart: what has waited for a space is older than anything in undo and log. */
    static void restart(ColdStore pages, Absences stores) {
        for (int space : pages.admin().placedSpaces()) {
            Availability availability = pages.admin().availability(space);
            if (availability == Availability.OFFLINE) {
                stores.withdraw(space);
            } else if (availability == Availability.DISCARDED) {
                stores.abandon(space);
            }
        }
        for (int space : pages.admin().placedSpaces()) {
            if (pages.admin().availability(space) != Availability.OFFLINE) {
                stores.catchUp(space, () -> Checkpointer.cleanWhileOverBudget(pages));
            }
        }
    }

    public SpaceAdmin files() {
        return files;
    }

    /** Refuses a directory that a database keeps other things in. */
    public void requireSuitable(int space, Path directory) {
        if (!directory.equals(files.standardDirectory(space))) {
            home.requireClearOfDatabases(directory);
        }
    }

    /** Writes out a space, frees its frames and closes its files. May be repeated; after a failure it must be. */
    public void close(int space) {
        stores.withdraw(space);
        checkpoint();
        pool.dropSpace(space);
        files.close(space);
    }

    /** Brings back a space that is wholly or partly closed, and records that. After a failure its stores are still away. */
    public void open(int space, Runnable poll) {
        files.open(space);
        stores.catchUp(space, () -> pace(poll));
        files.record(space, Availability.ONLINE);
        stores.readmit(space);
    }

    /** Frees what waits for a closed space that is on record as discarded. */
    public void abandon(int space) {
        stores.abandon(space);
        stores.catchUp(space, checkpointer::throttle);
    }

    /** Moves the pages out of one of a space's directories while transactions go on, and gives it up. */
    public void dropDirectory(int space, Path directory, Runnable poll) {
        files.dropDirectory(space, directory, () -> pace(poll), this::checkpoint);
    }

    /** Removes a space that no definition names any more. Its files go only once a checkpoint does without them. */
    public void remove(int space) {
        stores.withdraw(space);
        checkpointer.checkpointAfter(() -> {
            // From here until the stores are forgotten, a checkpoint would name pages that it does not hold.
            pool.dropSpace(space);
            stores.abandon(space);
            files.condemn(space);
            stores.forget(space);
            stores.catchUp(space, () -> {});
        });
        files.delete(space);
    }

    private void pace(Runnable poll) {
        poll.run();
        checkpointer.throttle();
    }

    private void checkpoint() {
        checkpointer.checkpointIf(() -> true);
    }
}
