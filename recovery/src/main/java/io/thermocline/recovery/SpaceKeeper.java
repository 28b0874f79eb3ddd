package io.thermocline.recovery;

import io.thermocline.buffer.BufferPool;
import io.thermocline.cold.ColdStore;
import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.log.RedoLog;
import io.thermocline.transaction.Room;
import io.thermocline.transaction.TransactionManager;
import java.nio.file.Path;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Admits only the writes that the disk is sure to take.
 *
 * <p>A write costs the disk nothing at first: it leaves a dirty page, undo and a record in the log's buffer. The {@link
 * Reserve} is kept as large as all that is owed in this way, so a checkpoint can be made whenever the disk fills up, and
 * with a checkpoint, garbage becomes room. When the reserve cannot be as large as its {@link Needs}, the disk is
 * <i>short</i>. Writers then call on the {@link Reclaimer}, and if that does not help are refused: at once those that add
 * data, and those that remove it only when their own part is spent. Rollbacks and the purger are paced, and never refused.
 *
 * <p>The needs are <i>reviewed</i> only when pages and log have used up the leeway since the last time, so admitting a
 * write reads a few counters.
 */
public final class SpaceKeeper implements Room {
    /** A larger value outruns the leeway within one write. */
    private static final long LARGE_VALUE_BYTES = 32 * Sizes.KIB;

    /** With less than this, the log may be unable to store even one record. */
    private static final long EXHAUSTED_BYTES = 72 * Sizes.KIB;

    /** A page that has become dirty may also stand for as much undo, and as much log. */
    private static final int BYTES_OWED_PER_DIRTYING = 3 * Disk.BLOCK_BYTES;

    /** Where making room does not help, a rollback must not pay a checkpoint for each row. */
    private static final int DIRTYINGS_PER_PACE = 16;

    private final Path directory;
    private final DrawingDisk disk;
    private final Reserve reserve;
    private final BufferPool pool;
    private final ColdStore pages;
    private final RedoLog log;
    private final TransactionManager transactions;
    private final Checkpointer checkpointer;
    private final Supplier<Budget> budget;
    private final Reclaimer reclaimer;

    private final ReentrantLock reviewLock = new ReentrantLock();
    private long restPosition;
    private volatile long nextPaceDirtyings;

    // The findings of the last review.
    private volatile Needs needs = Needs.LEAST;
    private volatile boolean isShort;
    private volatile long nextReviewDirtyings = -1;
    private volatile long nextReviewPosition;

    SpaceKeeper(Path directory, DrawingDisk disk, Storage storage, Checkpointer checkpointer) {
        this.directory = directory;
        this.disk = disk;
        this.reserve = disk.reserve();
        this.pool = storage.pool();
        this.pages = storage.pages();
        this.log = storage.log();
        this.transactions = storage.transactions();
        this.checkpointer = checkpointer;
        this.budget = storage::budget;
        this.reclaimer = new Reclaimer(storage, checkpointer, this::spareBytes);
        this.restPosition = log.endPosition();
    }

    Reclaimer reclaimer() {
        return reclaimer;
    }

    /** Whether writes that add data were refused when the disk was last looked at, or would have been but for tidying. */
    public boolean isShort() {
        return isShort;
    }

    /** Admits a write that adds about {@code bytes}, at the pace of cleaning and checkpoints. */
    public void admitGrowth(long bytes) {
        reviewIfDue();
        long extra = bytes > LARGE_VALUE_BYTES ? 2 * bytes : 0; // It goes to the log and to pages.
        if ((isShort || extra > 0) && !reclaimer.untilEnough(() -> hasRoomToGrow(extra), Reclaimer.Effort.CHEAP)) {
            throw full("; free some space on it, or delete rows or drop tables, which still works");
        }
        checkpointer.throttle();
    }

    private boolean hasRoomToGrow(long extra) {
        review();
        return !isShort && reserve.tryGrowTo(needs.forGrowth() + extra);
    }

    /** Tries to end a space's {@linkplain ColdStore#isOverflowing overflow}. Returns why it goes on, or null. */
    public @Nullable String tryRegainLocation(int space) {
        boolean regained = reclaimer.untilEnough(() -> pages.probeLocations(space) == null, Reclaimer.Effort.CHEAP);
        return regained ? null : pages.probeLocations(space);
    }

    /** Admits a delete or a lock. */
    public void admitOtherWrite() {
        reviewIfDue();
        if (!isShort) {
            checkpointer.throttle();
        } else if (reserve.bytes() < needs.forDeletes()
                && !reclaimer.untilEnough(() -> review().forDeletes() <= reserve.bytes(), Reclaimer.Effort.UTMOST)) {
            throw full(", and the room that was kept for deletes is spent; delete fewer rows in each transaction,"
                    + " drop or truncate a table, or free some space");
        }
    }

    @Override
    public void paceCleanUp() {
        reviewIfDue();
        if (isShort && reserve.bytes() < needs.forCleanUp() && pool.dirtyings() >= nextPaceDirtyings) {
            boolean helped = reclaimer.withoutPurging(() -> review().forCleanUp() <= reserve.bytes());
            nextPaceDirtyings = helped ? 0 : pool.dirtyings() + DIRTYINGS_PER_PACE;
        }
    }

    @Override
    public void admitToLog(boolean awaitsSync) {
        if (log.isStalled()) {
            log.awaitConfirmed(log.endPosition());
        }
        if (awaitsSync && reserve.bytes() < EXHAUSTED_BYTES && !reserve.tryGrowTo(EXHAUSTED_BYTES)) {
            throw full(", and the database's reserve is spent; free some space");
        }
    }

    private RefusedException full(String sequel) {
        return new RefusedException(SqlState.DISK_FULL, "the disk that holds " + directory + " is full" + sequel);
    }

    private boolean isReviewDue() {
        return pool.dirtyings() > nextReviewDirtyings
                || log.confirmedPosition() > nextReviewPosition
                || reserve.isDrawnOn();
    }

    void reviewIfDue() {
        // While there is room, nobody needs to wait for another's review.
        if (isReviewDue() && (isShort || !reviewLock.isLocked())) {
            review();
        }
    }

    /** Works out the needs, and has the reserve meet them if the disk allows. */
    Needs review() {
        reviewLock.lock();
        try {
            reserve.forgetDraws();
            long dirtyings = pool.dirtyings();
            long position = log.confirmedPosition();
            Needs now = measure();
            // Once short, it takes the whole leeway to end that, so that writers do not get by on crumbs.
            long least = now.forGrowth() + (isShort ? now.leeway() : now.leeway() / 2);
            setShort(reserve.bytes() < least && !reserve.tryGrowTo(now.forGrowth() + now.leeway()));
            long spare = Math.max(0, reserve.bytes() - (isShort ? now.forDeletes() : now.forGrowth()));
            nextReviewDirtyings = dirtyings + spare / BYTES_OWED_PER_DIRTYING;
            nextReviewPosition = position + spare / 4;
            needs = now;
            disk.setNeeds(pressing(now));
            return now;
        } finally {
            reviewLock.unlock();
        }
    }

    /** While the disk is short, no writer gets far between reviews. So cleaning may borrow what the log is not using. */
    private Needs pressing(Needs all) {
        return isShort ? all.withLogOf(log.endPosition() - log.confirmedPosition()) : all;
    }

    private Needs measure() {
        // In the order in which a page passes through them, so that none is missed on its way.
        long unwritten = pool.dirtyPages() * Disk.BLOCK_BYTES + pages.stagedBytes();
        return Needs.of(
                budget.get(),
                pages.space().liveBytes(),
                unwritten,
                log.endPosition() - restPosition,
                transactions.openUndoBytes());
    }

    /** What background work writes is never admitted, so it stops while the disk is short. */
    private void setShort(boolean value) {
        if (isShort != value) {
            isShort = value;
            pages.pauseCleaner(value);
            transactions.tier().pause(value);
        }
    }

    /** What can be written without putting the next checkpoint at risk. */
    private long spareBytes() {
        long owed = pressing(review()).forCheckpoint();
        return reserve.bytes() - owed;
    }

    /** Gives up what the reserve holds beyond its needs, as writing has come to a rest. */
    void trim() {
        reviewLock.lock();
        try {
            restPosition = log.confirmedPosition();
            Needs now = measure();
            reserve.giveUp(reserve.bytes(), now.forGrowth() + now.leeway());
            nextReviewDirtyings = -1;
        } finally {
            reviewLock.unlock();
        }
    }
}
