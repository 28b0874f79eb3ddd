package io.thermocline.recovery.backup;

import io.thermocline.cold.ControlStore;
import io.thermocline.io.Sizes;
import io.thermocline.log.Holder;
import io.thermocline.log.RedoLog;
import io.thermocline.recovery.backup.Ledger.Known;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;

/**
 * Keeps the log's holders in step with the {@link Ledger}: one for each target. Safe for many threads.
 *
 * <p>That a holder has passed the limit is recorded nowhere. Its log is simply gone, which a restart sees as well.
 */
final class KeptLog {
    private final ControlStore control;
    private final RedoLog log;
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<Known, Holder> holders = new HashMap<>();
    private volatile Ledger ledger;

    /** Before the log is first truncated. */
    KeptLog(ControlStore control, RedoLog log) {
        this.control = control;
        this.log = log;
        this.ledger = Ledger.load(control);
        adjustHolders();
    }

    Ledger ledger() {
        return ledger;
    }

    boolean isKept(Known target) {
        return log.reachesBackTo(target.keepFrom());
    }

    /** After a failure the old ledger holds, but a restart may find either. */
    void change(UnaryOperator<Ledger> change) {
        lock.lock();
        try {
            Ledger changed = change.apply(ledger);
            changed.save(control);
            ledger = changed;
            adjustHolders();
        } finally {
            lock.unlock();
        }
    }

    /** New ones first, so that no truncation comes between two holders of one target. */
    private void adjustHolders() {
        for (Known target : ledger.targets()) {
            if (!holders.containsKey(target) && isKept(target)) {
                holders.put(target, log.hold("backups to " + target.path(), target.keepFrom(), capOf(target)));
            }
        }
        holders.entrySet().removeIf(held -> {
            boolean stale = !ledger.targets().contains(held.getKey());
            if (stale) {
                held.getValue().close();
            }
            return stale;
        });
    }

    private Holder.Cap capOf(Known target) {
        return new Holder.Cap() {
            @Override
            public long maxBytes() {
                return ledger.logLimitBytes();
            }

            @Override
            public void passed() {
                System.getLogger("io.thermocline")
                        .log(
                                System.Logger.Level.WARNING,
                                "the log kept for the next backup to " + target.path() + " has passed "
                                        + Backups.LOG_LIMIT + " (" + Sizes.format(maxBytes())
                                        + ") and is given up; no time between the last backup there and the next"
                                        + " can be restored");
            }
        };
    }
}
