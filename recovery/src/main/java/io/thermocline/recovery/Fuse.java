package io.thermocline.recovery;

import io.thermocline.io.RefusedException;
import io.thermocline.io.Scheduler;
import io.thermocline.io.SqlState;
import org.jspecify.annotations.Nullable;

/**
 * Stops a database for good once an {@link Error}, such as an exhausted heap, has struck inside it. That can happen
 * halfway through changing a page, so what is in memory must never reach a checkpoint. Reopening recovers from the log.
 */
public final class Fuse {
    private volatile @Nullable Error cause;
    private volatile Runnable onBlowing = () -> {};

    Fuse() {}

    /** Sets what ends the waits that nobody else would end any more. */
    void onBlowing(Runnable action) {
        onBlowing = action;
    }

    public void blow(Error error) {
        cause = error;
        onBlowing.run();
    }

    public void requireIntact() {
        Error error = cause;
        if (error != null) {
            throw new RefusedException(
                    SqlState.INTERNAL_ERROR,
                    "the database has stopped after " + error + "; close it and open it again, which loses no commit");
        }
    }

    /** A scheduler whose jobs can blow this fuse, and do nothing once it has blown. */
    Scheduler guard(Scheduler scheduler) {
        return (name, idle, job) -> scheduler.start(name, idle, () -> {
            try {
                return cause == null && job.step();
            } catch (Error e) {
                blow(e);
                throw e;
            }
        });
    }
}
