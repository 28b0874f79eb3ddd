package io.thermocline.cold;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.DiskException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;

/**
 * Appends batches to segments, then enters them in the directory. A change remembers how far it has got, so a batch
 * that fails is simply written again. Called without the state lock.
 */
final class PageWriter {
    /** The pages that go to one segment. */
    private record Destination(int space, Segment.Kind kind) {}

    private final ReentrantLock writerLock = new ReentrantLock();
    private final StateLock lock;
    private final Staging staging;
    private final Directory directory;
    private final SegmentTable segments;
    private final SegmentFiles files;
    private final Placements placements;
    private final Overflow overflow;
    private final MemorySegment output;

    PageWriter(
            StateLock lock,
            Staging staging,
            Directory directory,
            SegmentTable segments,
            SegmentFiles files,
            Placements placements,
            Overflow overflow,
            MemorySegment output) {
        this.placements = placements;
        this.overflow = overflow;
        this.lock = lock;
        this.staging = staging;
        this.directory = directory;
        this.segments = segments;
        this.files = files;
        this.output = output;
    }

    /** Writes all that is staged now. Later changes are left to fill their batch. */
    void flush() {
        long goal;
        try (var _ = lock.hold()) {
            goal = staging.batchesBegun();
        }
        boolean wrote;
        do {
            wrote = writeOldestIf(() -> staging.batchesWritten() < goal);
        } while (wrote);
    }

    /** Writes the sealed batch, and returns whether there was one. */
    boolean writeSealed() {
        return writeOldestIf(staging::hasSealed);
    }

    private boolean writeOldestIf(BooleanSupplier needed) {
        try (var _ = lock.hold()) {
            // Those who have nothing left to wait for must not queue behind the next write.
            if (!needed.getAsBoolean()) {
                return false;
            }
        }
        try (var _ = exclude()) {
            Batch batch;
            try (var _ = lock.hold()) {
                if (!needed.getAsBoolean()) {
                    return false;
                }
                batch = staging.oldest();
            }
            write(batch);
            try (var _ = lock.hold()) {
                staging.oldestWritten();
            }
            return true;
        }
    }

    /** Drops the staged changes of one space. */
    void cancel(int space) {
        try (var _ = exclude();
                var _ = lock.hold()) {
            staging.cancel(space);
        }
    }

    /** Takes the writer's lock. */
    StateLock.Hold exclude() {
        writerLock.lock();
        return writerLock::unlock;
    }

    /** Writes a batch that nobody adds to any more. */
    void write(Batch batch) {
        try (var _ = exclude()) {
            lock.checkOpen();
            Map<Destination, List<Change>> writes = new LinkedHashMap<>();
            for (Change change : batch.changes()) {
                if (change.needsWrite()) {
                    var destination = new Destination(PageId.space(change.pageId), requireNonNull(change.kind));
                    writes.computeIfAbsent(destination, _ -> new ArrayList<>()).add(change);
                }
            }
            writes.forEach(this::append);
            place(batch);
        }
    }

    private void append(Destination destination, List<Change> changes) {
        if (placements.of(destination.space).compressed()) {
            // The cleaner's copies have been tried before.
            changes.stream().filter(change -> change.origin == Location.NONE).forEach(Change::compress);
        }
        // Pages that take a block go first, where they are aligned for free.
        changes.sort(Comparator.comparing(change -> !StoredPage.takesBlock(change.storedLength())));
        boolean written;
        do {
            written = tryAppend(destination, changes);
        } while (!written);
    }

    /** Returns false if the folder has refused, and there is another to try. */
    private boolean tryAppend(Destination destination, List<Change> changes) {
        Segment segment;
        int start;
        try (var _ = lock.hold()) {
            segment = segments.reserve(destination.space, destination.kind, changes.size());
            start = segment.endBytes;
        }
        try {
            if (start == 0) {
                files.create(segment, output);
                start = SegmentHeader.BYTES;
            }
            int length = layOut(changes, segment, start);
            files.write(segment, start, output.asSlice(0, length));
            try (var _ = lock.hold()) {
                segments.appended(segment, start + length);
            }
            return true;
        } catch (RuntimeException e) {
            changes.forEach(change -> change.location = Location.NONE);
            try (var _ = lock.hold()) {
                segment.unmeasured = true; // A part of the write may have reached the file.
                segments.settle(segment, changes.size());
            }
            if (e instanceof DiskException failure && overflow.divert(segment, failure)) {
                return false;
            }
            throw e;
        }
    }

    /** Fills the output buffer, gives each change its location, and returns the length to write. */
    private int layOut(List<Change> changes, Segment segment, int start) {
        int at = 0;
        for (Change change : changes) {
            change.location = Location.of(segment.number, start + at, change.storedLength());
            StoredPage.write(output, at, change);
            at += StoredPage.stride(change.storedLength());
        }
        int length = Layouts.blockCeiling(at);
        output.asSlice(at, length - at).fill((byte) 0);
        return length;
    }

    /** In order of arrival, whatever the order of writing: that keeps the changes of one page in order. */
    private void place(Batch batch) {
        try (var _ = lock.hold()) {
            for (Change change : batch.changes()) {
                if (!change.done) {
                    place(change);
                }
            }
            if (directory.needsSpill()) {
                lock.releasedFor(directory::spill);
            }
        }
    }

    private void place(Change change) {
        // A copy keeps the epoch of its original, and so enters exactly those versions that hold the original.
        if (change.origin == Location.NONE || directory.get(change.pageId) == change.origin) {
            directory.set(change.pageId, change.location, change.epoch);
        }
        if (!change.isRemoval()) {
            segments.settle(segments.holding(PageId.space(change.pageId), change.location), 1);
        }
        change.done = true;
    }
}
