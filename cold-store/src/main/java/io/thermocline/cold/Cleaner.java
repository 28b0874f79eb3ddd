package io.thermocline.cold;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Empties the emptiest segment by copying its live pages, one large read at a time. A page is live if the directory
 * points at it; that is checked again when the copy is entered, so the cleaner never holds up a writer of the page.
 */
final class Cleaner {
    private static final int NO_DAMAGE = -1;
    /** After this many, a segment is taken to have a bad sector, which must not keep others from being cleaned. */
    private static final int MAX_FAILED_READS = 3;

    private final ReentrantLock cleanerLock = new ReentrantLock();
    private final StateLock lock;
    private final SpaceBudget budget;
    private final Directory directory;
    private final SegmentTable segments;
    private final SegmentFiles files;
    private final PageWriter writer;
    private final Traffic traffic;
    private final MemorySegment input;
    private final Batch survivors;

    // Guarded by the cleaner's lock.
    private @Nullable Segment victim;
    private int position;
    private int firstDamage;
    private int failedReads;

    /** The survivors have been given to the writer, which has failed. */
    private boolean writing;

    Cleaner(
            StateLock lock,
            SpaceBudget budget,
            Directory directory,
            SegmentTable segments,
            SegmentFiles files,
            PageWriter writer,
            Traffic traffic,
            Arena arena,
            int bufferBytes) {
        this.lock = lock;
        this.budget = budget;
        this.directory = directory;
        this.segments = segments;
        this.files = files;
        this.writer = writer;
        this.traffic = traffic;
        this.input = arena.allocate(bufferBytes, Disk.BLOCK_BYTES);
        // Limited by bytes alone: short writes of small pages would make as much padding as they remove.
        this.survivors = new Batch(arena, bufferBytes, Integer.MAX_VALUE);
    }

    /** Takes the cleaner's lock, so that no page is moved. */
    StateLock.Hold exclude() {
        cleanerLock.lock();
        return cleanerLock::unlock;
    }

    /** Returns whether there was anything to do. */
    boolean step() {
        return step(() -> budget.wantsCleaning() ? segments.cheapestToClean() : null);
    }

    /** Empties one segment out of turn, and returns false if none is within both limits. */
    boolean compact(long maxLiveBytes, double maxLiveShare) {
        try (var _ = exclude()) {
            Segment chosen;
            try (var _ = writer.exclude();
                    var _ = lock.hold()) {
                chosen = victim != null ? victim : segments.emptiestWithin(maxLiveBytes, maxLiveShare);
            }
            if (chosen != null && victim == null) {
                chooseVictim(() -> chosen);
            }
            while (victim != null) {
                step(() -> null);
            }
            return chosen != null;
        }
    }

    /** Takes a step towards emptying a folder whose segments no longer grow, and returns false if none is left. */
    boolean drain(int space, int folder) {
        try (var _ = exclude()) {
            if (writing) {
                writeSurvivors();
            }
            return step(() -> segments.nextToDrain(space, folder));
        }
    }

    /** Writes what has been gathered, and lets go of the victim if it lies in the space. Needs the cleaner's lock. */
    void leave(int space) {
        writeSurvivors();
        if (victim != null && victim.space == space) {
            victim = null;
        }
    }

    /** The same, but drops what has been gathered from the space. */
    void cancel(int space) {
        survivors.cancel(space);
        if (victim != null && victim.space == space) {
            victim = null;
        }
    }

    /** Takes a step at the segment that is being emptied, or else at the one that is chosen under the state lock. */
    boolean step(Supplier<@Nullable Segment> choice) {
        try (var _ = exclude()) {
            lock.checkOpen();
            if (victim == null && deleteUnrecorded()) {
                return true;
            }
            Segment segment = victim != null ? victim : chooseVictim(choice);
            if (segment == null) {
                return false;
            }
            try {
                advance(segment);
            } catch (DamageException e) {
                abandon(segment);
                throw e;
            } catch (DiskException e) {
                if (!writing && ++failedReads == MAX_FAILED_READS) {
                    abandon(segment);
                }
                throw e;
            }
            return true;
        }
    }

    /** Needs no checkpoint, and so bounds the files during a restart too, when none can be made. */
    private boolean deleteUnrecorded() {
        List<Segment> unneeded;
        try (var _ = lock.hold()) {
            unneeded = budget.totals().reclaimableBytes() == 0 ? List.of() : segments.dropUnrecorded();
            files.retire(unneeded);
        }
        if (!unneeded.isEmpty()) {
            files.deleteRetired();
        }
        return !unneeded.isEmpty();
    }

    private @Nullable Segment chooseVictim(Supplier<@Nullable Segment> choice) {
        try (var _ = lock.hold()) {
            victim = choice.get();
        }
        position = SegmentHeader.BYTES;
        firstDamage = NO_DAMAGE;
        failedReads = 0;
        return victim;
    }

    private void advance(Segment segment) {
        if (writing) {
            writeSurvivors();
        }
        // A segment that has died by itself may even have been deleted since the last step.
        if (position < segment.endBytes && liveBytes(segment) > 0) {
            scan(segment);
            if (position < segment.endBytes) {
                return;
            }
        }
        writeSurvivors();
        victim = null;
        if (liveBytes(segment) > 0) {
            throw new DamageException(
                    files.path(segment),
                    firstDamage == NO_DAMAGE ? SegmentHeader.BYTES : firstDamage,
                    "a live page fails its checksum, so the segment cannot be cleaned");
        }
    }

    private void scan(Segment segment) {
        int start = Layouts.blockFloor(position);
        int length = (int) Math.min(input.byteSize(), segment.endBytes - start);
        read(segment, length);
        // A page that starts in the last block may end beyond it, so that block is left for the next read.
        int stop = start + length == segment.endBytes ? segment.endBytes : start + length - Disk.BLOCK_BYTES;
        while (position < stop) {
            int at = position - start;
            if (StoredPage.isIntact(input, at, length, segment.number, position)) {
                keepIfLive(segment, at);
                position += StoredPage.stride(StoredPage.imageLength(input, at));
            } else {
                // Damage to a dead page does no harm, so look for the next page that is intact.
                if (firstDamage == NO_DAMAGE && !StoredPage.isPadding(input, at)) {
                    firstDamage = position;
                }
                position += StoredPage.ALIGNMENT;
            }
        }
    }

    private void read(Segment segment, int length) {
        try (var _ = lock.hold()) {
            segment.pins++;
            try {
                lock.releasedFor(() -> files.read(segment, position, input.asSlice(0, length), traffic.cleanerReads));
            } finally {
                segment.pins--;
            }
            budget.cleaned(length);
        }
    }

    private void keepIfLive(Segment segment, int at) {
        long pageId = StoredPage.pageId(input, at);
        long location = Location.of(segment.number, position, StoredPage.imageLength(input, at));
        try (var _ = lock.hold()) {
            if (PageId.space(pageId) != segment.space || directory.get(pageId) != location) {
                return;
            }
        }
        if (survivors.isFull()) {
            writeSurvivors();
        }
        Change copy = survivors.addImage(
                pageId, StoredPage.epoch(input, at), Segment.Kind.SURVIVORS, StoredPage.image(input, at), location);
        copy.compressed = StoredPage.isCompressed(input, at);
    }

    private void writeSurvivors() {
        writing = true;
        writer.write(survivors);
        survivors.clear();
        writing = false;
    }

    private void abandon(Segment segment) {
        victim = null;
        // What has been gathered is written before the next victim adds to it.
        writing = true;
        try (var _ = lock.hold()) {
            segments.markDamaged(segment);
        }
    }

    private int liveBytes(Segment segment) {
        try (var _ = lock.hold()) {
            return segment.liveBytes;
        }
    }
}
