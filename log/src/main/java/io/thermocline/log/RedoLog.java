package io.thermocline.log;

import io.thermocline.io.Disk;
import io.thermocline.io.Scheduler;
import io.thermocline.io.Sizes;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The log of one database. Safe for many threads; no call reacts to an interrupt.
 *
 * <p>Appending takes two steps, so that the one which fixes the order can run inside the caller's critical section:
 *
 * <pre>{@code
 * long end;
 * while ((end = log.tryReserveCommit(redo, id)) < 0) { // never waits
 *     log.awaitSpace();
 * }
 * log.fill(redo);
 * log.awaitConfirmed(end);
 * }</pre>
 *
 * Every reservation must be filled, and soon: nothing behind it can be written until then.
 */
public final class RedoLog implements AutoCloseable {
    // A record waits at most for the sum of these two, which leaves 50 of the promised 200 ms for the sync itself.
    private static final Duration WRITER_IDLE = Duration.ofMillis(100);
    private static final long BUSY_SYNC_MILLIS = 50;

    /** Larger writes are no faster. */
    private static final long MAX_STAGING_BYTES = Sizes.MIB;

    private final Arena arena;
    private final LogFiles files;
    private final TailWriter writer;
    private final Ring ring;
    private final GroupCommit group;
    private final Retention retention;
    private final InstantSource clock;
    private final long highestTransactionId;
    private final Scheduler.Handle job;
    private final Scheduler.Handle markJob;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Whether the job was woken to make room, and not by the end of its idle period. */
    private final AtomicBoolean wokenForRoom = new AtomicBoolean();

    private long lastJobSyncMillis;

    private RedoLog(
            Arena arena,
            LogFiles files,
            SyncMark mark,
            TailWriter writer,
            Ring ring,
            Scheduler scheduler,
            InstantSource clock,
            long highestTransactionId) {
        this.arena = arena;
        this.files = files;
        this.writer = writer;
        this.ring = ring;
        this.group = new GroupCommit(files.directory(), ring, writer);
        this.retention = new Retention(files);
        this.clock = clock;
        this.highestTransactionId = highestTransactionId;
        this.lastJobSyncMillis = clock.millis();
        this.job = scheduler.start("log-writer", WRITER_IDLE, this::writeInBackground);
        this.markJob = scheduler.start("log-marker", WRITER_IDLE, () -> {
            mark.advance(group.confirmedPosition());
            return false;
        });
    }

    /**
     * Opens or creates the log in {@code directory}. First it hands to {@code replay} the changes, less the cancelled
     * ones, of every transaction that committed at or after the checkpoint. These are durable by then.
     *
     * @param checkpoint the log's {@link #end} at the last checkpoint, which was confirmed; or {@link LogPoint#START}
     * @param replayFrom the first chunk of the oldest transaction open in the checkpoint, or else its position
     * @throws DamageException if a part of the log is unreadable that is known to have been synced
     * @throws RefusedException if the files are those of another database, timeline or format
     */
    @SuppressWarnings("MustBeClosedChecker") // The log owns the arena until close().
    public static RedoLog open(
            Disk disk,
            Path directory,
            UUID databaseId,
            long timeline,
            LogOptions options,
            Scheduler scheduler,
            InstantSource clock,
            LogPoint checkpoint,
            long replayFrom,
            Replay replay) {
        Objects.checkFromToIndex(0, replayFrom, checkpoint.position());
        Arena arena = Arena.ofShared();
        TailWriter writer = null;
        try {
            MemorySegment memory = arena.allocate(options.bufferBytes(), Disk.BLOCK_BYTES);
            long stagingBlocks = Math.min(options.bufferBytes() / 4, MAX_STAGING_BYTES) / Disk.BLOCK_BYTES;
            MemorySegment staging = memory.asSlice(0, stagingBlocks * Disk.BLOCK_BYTES);

            LogFiles files = new LogFiles(disk, directory, options.fileBytes());
            SyncMark mark = new SyncMark(disk, directory, databaseId);
            Recovery recovery = new Recovery(files, staging, checkpoint, replayFrom, mark.position());
            FileHeader next = recovery.run(databaseId, timeline, replay);
            files.deleteSpares();
            writer = new TailWriter(files, options.fileBytes(), staging, next);
            Ring ring = new Ring(memory.asSlice(staging.byteSize()), recovery.end());
            return new RedoLog(arena, files, mark, writer, ring, scheduler, clock, recovery.highestTransactionId());
        } catch (RuntimeException | Error e) {
            try (arena;
                    TailWriter _ = writer) {
                throw e;
            }
        }
    }

    /** The highest id in any record read at the opening, whether its transaction committed or not; or 0. */
    public long highestTransactionId() {
        return highestTransactionId;
    }

    /**
     * Reserves the next commit number, and a commit record for the changes gathered in {@code redo}.
     *
     * @return the position of the record's end, or -1 if the caller must {@link #awaitSpace} and try again
     * @throws DiskException if the log has failed
     */
    public long tryReserveCommit(RedoBuffer redo, long transactionId) {
        return tryReserve(redo, true, transactionId);
    }

    /** As {@link #tryReserveCommit}, for changes that count only if a commit follows. */
    public long tryReserveChunk(RedoBuffer redo, long transactionId) {
        return tryReserve(redo, false, transactionId);
    }

    private long tryReserve(RedoBuffer redo, boolean isCommit, long transactionId) {
        long end = ring.tryReserve(redo, isCommit, transactionId);
        if (end == Ring.STOPPED) {
            throw group.whyStopped();
        }
        return end;
    }

    /** Moves the changes out of {@code redo} into the record reserved for them. It neither waits nor fails. */
    public void fill(RedoBuffer redo) {
        if (redo.moveTo(ring, clock)) {
            wokenForRoom.set(true);
            job.wake();
        }
    }

    /** Waits until the buffer has had room for a record of any size, and writes it out if nobody else does. */
    public void awaitSpace() {
        while (!ring.hasRoomForAnyRecord()) {
            group.writeRound();
        }
    }

    /** The end of the last reservation, and the last commit's number. Nobody may reserve during the call. */
    public LogPoint end() {
        return ring.end();
    }

    public long endPosition() {
        return ring.endPosition();
    }

    /** All records below this position survive power loss. */
    public long confirmedPosition() {
        return group.confirmedPosition();
    }

    /**
     * Waits until {@code position} is confirmed, and writes and syncs if nobody else does.
     *
     * @throws DiskException if the disk is full, and then the record is still to be written; or if the log fails first,
     *     and then only a reopening tells whether the record survived
     */
    public void awaitConfirmed(long position) {
        while (group.confirmedPosition() < position) {
            if (position > ring.endPosition()) {
                throw new IllegalArgumentException("position " + position + " lies beyond the end of the log");
            }
            group.syncRound(position);
        }
    }

    /** Whether the last write found the disk full. Records are then still taken, but only into the buffer. */
    public boolean isStalled() {
        return group.isStalled();
    }

    /** Stops the log as a failed sync would. */
    public void stop(Throwable cause) {
        group.stop(cause);
    }

    private boolean writeInBackground() {
        boolean forRoom = wokenForRoom.getAndSet(false);
        long end = ring.endPosition();
        if (group.confirmedPosition() >= end || group.hasFailed()) {
            return false;
        }
        long now = clock.millis();
        // A wall clock can jump either way.
        if (forRoom && Math.abs(now - lastJobSyncMillis) < BUSY_SYNC_MILLIS) {
            group.writeRound();
            return false;
        }
        lastJobSyncMillis = now;
        group.syncRound(end);
        return group.confirmedPosition() < end;
    }

    /** Keeps the log from {@code position} onward, as far as it still exists. The name appears in errors. */
    public Holder hold(String name, long position) {
        return retention.hold(name, position, null);
    }

    /** The same, until a truncation finds that it keeps too much. */
    public Holder hold(String name, long position, Holder.Cap cap) {
        return retention.hold(name, position, cap);
    }

    /** Whether the file that holds {@code position} still exists. */
    public boolean reachesBackTo(long position) {
        return files.startOfFileWith(position) >= 0;
    }

    LogFiles files() {
        return files;
    }

    /** Removes or recycles the files that lie wholly below every holder and the confirmed position. */
    public void truncate() {
        retention.truncate(confirmedPosition());
    }

    /** Deletes the spare files, and ends the newest so that a truncation can take all that is logged by now. */
    public void shed() {
        files.releaseSpares();
        group.endFileRound();
    }

    public Counters counters() {
        return writer.counters();
    }

    /** Syncs all that is reserved, unless the log has failed. Releases files and memory in any case. */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        ring.stop();
        job.close();
        markJob.close();
        retention.close();
        try (arena;
                writer) {
            try {
                if (!group.hasFailed()) {
                    awaitConfirmed(ring.endPosition());
                }
            } finally {
                group.close();
            }
            if (!group.hasFailed()) {
                files.deleteSpares();
                // No sector can record that it was synced itself. Without this, damage to the last would go unseen.
                writer.endFile();
            }
        }
    }
}
