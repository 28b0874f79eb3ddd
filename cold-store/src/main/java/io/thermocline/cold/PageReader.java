package io.thermocline.cold;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.lang.foreign.MemorySegment;

/**
 * Reads a page on the calling thread. The lookup pins the segment, and stored bytes never change, so the read itself
 * needs no lock: a page that moves meanwhile is still intact at its old location.
 */
final class PageReader {
    private final StateLock lock;
    private final Staging staging;
    private final Directory directory;
    private final SegmentTable segments;
    private final SegmentFiles files;
    private final Buffers buffers;
    private final Traffic traffic;

    PageReader(
            StateLock lock,
            Staging staging,
            Directory directory,
            SegmentTable segments,
            SegmentFiles files,
            Buffers buffers,
            Traffic traffic) {
        this.lock = lock;
        this.staging = staging;
        this.directory = directory;
        this.segments = segments;
        this.files = files;
        this.buffers = buffers;
        this.traffic = traffic;
    }

    int read(long pageId, MemorySegment target, long offset) {
        try (var _ = lock.enter()) {
            return find(pageId, target, offset);
        }
    }

    /** Starts over whenever it has released the lock, since the page may have been staged meanwhile. */
    private int find(long pageId, MemorySegment target, long offset) {
        while (true) {
            Change staged = staging.newest(pageId);
            if (staged != null) {
                if (staged.isRemoval()) {
                    throw notStored(pageId);
                }
                MemorySegment.copy(staged.image, 0, target, offset, staged.length());
                return staged.length();
            }
            if (buffers.isExhausted()) {
                lock.await();
                continue;
            }
            boolean keepsLock = directory.isLoaded(pageId);
            long location = directory.get(pageId);
            if (keepsLock) {
                return fetch(pageId, location, target, offset);
            }
        }
    }

    private int fetch(long pageId, long location, MemorySegment target, long offset) {
        if (location == Location.NONE) {
            throw notStored(pageId);
        }
        Segment segment = segments.holding(PageId.space(pageId), location);
        if (segment.away) {
            throw new RefusedException(
                    SqlState.NOT_IN_PREREQUISITE_STATE,
                    "page " + PageId.toString(pageId) + " is in a tablespace that is offline");
        }
        MemorySegment buffer = buffers.take();
        segment.pins++;
        int[] length = new int[1];
        try {
            lock.releasedFor(() -> {
                int at = readStored(pageId, segment, location, buffer);
                length[0] = copyImage(buffer, at, target, offset);
            });
            if (length[0] == Lz4.MALFORMED) {
                throw new DamageException(
                        files.path(segment),
                        Location.position(location),
                        "page " + PageId.toString(pageId) + " is not an LZ4 block");
            }
            return length[0];
        } finally {
            segment.pins--;
            buffers.give(buffer);
            lock.signalAll();
        }
    }

    private static int copyImage(MemorySegment buffer, int at, MemorySegment target, long offset) {
        MemorySegment image = StoredPage.image(buffer, at);
        if (StoredPage.isCompressed(buffer, at)) {
            return Lz4.expand(image, target, offset);
        }
        MemorySegment.copy(image, 0, target, offset, image.byteSize());
        return (int) image.byteSize();
    }

    /** Reads and checks a stored page, and returns its place in the buffer. */
    private int readStored(long pageId, Segment segment, long location, MemorySegment buffer) {
        int position = Location.position(location);
        int at = position % Disk.BLOCK_BYTES;
        int end = at + Location.storedBytes(location);
        files.read(segment, position, buffer.asSlice(0, Layouts.blockCeiling(end)), traffic.pageReads);
        if (!StoredPage.isIntact(buffer, at, end, segment.number, position)) {
            throw new DamageException(
                    files.path(segment), position, "page " + PageId.toString(pageId) + " fails its checksum");
        }
        long found = StoredPage.pageId(buffer, at);
        if (found != pageId || StoredPage.imageLength(buffer, at) != Location.imageLength(location)) {
            throw new DamageException(
                    files.path(segment),
                    position,
                    "page " + PageId.toString(pageId) + " is not there, but an image of " + PageId.toString(found));
        }
        return at;
    }

    private static DamageException notStored(long pageId) {
        return new DamageException("page " + PageId.toString(pageId) + " is not in the page directory");
    }
}
