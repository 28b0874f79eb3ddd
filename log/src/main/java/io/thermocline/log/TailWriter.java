package io.thermocline.log;

import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the record stream into sectors, and writes them to the newest file. One thread at a time uses it. A call that
 * fails for a {@linkplain DiskException#isDiskFull full disk} can be repeated; after any other failure nobody uses it.
 *
 * <p>The staging buffer mirrors the file from the block in which the last write ended. The next write covers that block
 * again: its full sectors with the same bytes, its last sector with a longer payload.
 */
final class TailWriter implements AutoCloseable {
    /** A sync that grows the file also commits the file system's journal. Above this size, that matters little. */
    private static final int SMALL_SYNC_BYTES = 32 * 1024;

    /** A database that commits only now and then is not worth preallocating for. */
    private static final int SYNCS_BEFORE_PREALLOCATION = 16;

    private final LogFiles files;
    private final long fullBytes;
    private final MemorySegment staging;
    private final Sector sector = new Sector();
    private final AtomicLong bytesWritten = new AtomicLong();
    private final AtomicLong syncs = new AtomicLong();

    private FileHeader header;

    /** Null while the disk has had no room to start the file that {@link #header} describes. */
    private @Nullable DiskFile file;

    private long fileBytes;
    private long syncedFileBytes;
    private long stagingOffset;

    private long appended;
    private long written;
    private long synced;

    /** The end of the records that are being staged. A full disk can stop that in the middle of one. */
    private @Nullable LogPoint unfinished;

    /** Starts a new file with {@code header}, or on a full disk leaves that to the first write. */
    TailWriter(LogFiles files, long fullBytes, MemorySegment staging, FileHeader header) {
        this.files = files;
        this.fullBytes = fullBytes;
        this.staging = staging;
        appended = header.start();
        written = appended;
        synced = appended;
        this.header = header;
        ifThereIsRoom(this::startedFile);
    }

    private static void ifThereIsRoom(Runnable work) {
        try {
            work.run();
        } catch (DiskException e) {
            if (!e.isDiskFull()) {
                throw e;
            }
        }
    }

    private DiskFile startedFile() {
        if (file == null) {
            files.add(header, staging);
            bytesWritten.addAndGet(FileHeader.BYTES);
            file = files.open(header.start());
            fileBytes = files.size(header.start());
            syncedFileBytes = fileBytes;
            stagingOffset = FileHeader.BYTES;
        }
        return file;
    }

    /** Moves the ring's records to the disk, up to the first that is not filled. Returns whether there were any. */
    boolean write(Ring ring) {
        long from = written;
        long target = ring.endPosition();
        if (unfinished != null) {
            take(ring, unfinished);
        }
        while (appended < target && ring.isFilled(appended)) {
            if (appended >= header.positionAtSize(fullBytes)) {
                endFile();
            }
            startedFile();
            // In pieces, so that committers get space back before the whole ring is written.
            long limit = Math.min(header.positionAtSize(fullBytes), appended + staging.byteSize());
            take(ring, ring.filledBelow(Math.min(target, limit)));
        }
        writeStaged();
        return written > from;
    }

    private void take(Ring ring, LogPoint filled) {
        unfinished = filled;
        stage(ring, filled.position());
        ring.drainTo(filled);
        unfinished = null;
    }

    private void stage(Ring ring, long end) {
        while (appended < end) {
            long offset = header.sectorOffset(appended);
            if (offset == stagingOffset + staging.byteSize()) {
                writeStaged();
            }
            int length = (int) (Math.min(end, header.sectorStart(appended) + Sector.PAYLOAD_BYTES) - appended);
            sector.append(header, ring, appended, length, synced);
            sector.store(staging, offset - stagingOffset);
            appended += length;
        }
    }

    private void writeStaged() {
        if (written == appended) {
            return;
        }
        long sectorsEnd = header.sectorOffset(appended - 1) + Sector.BYTES - stagingOffset;
        long blocksEnd = header.blockOffset(appended - 1) + Disk.BLOCK_BYTES - stagingOffset;
        staging.asSlice(sectorsEnd, blocksEnd - sectorsEnd).fill((byte) 0);
        writeAt(stagingOffset, staging.asSlice(0, blocksEnd));
        written = appended;

        long finishedBytes = header.blockOffset(appended) - stagingOffset;
        MemorySegment.copy(staging, finishedBytes, staging, 0, blocksEnd - finishedBytes);
        stagingOffset += finishedBytes;
    }

    private void writeAt(long offset, MemorySegment blocks) {
        startedFile().write(offset, blocks);
        bytesWritten.addAndGet(blocks.byteSize());
        if (offset + blocks.byteSize() > fileBytes) {
            fileBytes = offset + blocks.byteSize();
            files.grown(header.start(), fileBytes);
        }
    }

    /** Makes all that is written durable. */
    void sync() {
        if (synced == written) {
            return;
        }
        if (fileBytes > syncedFileBytes
                && written - synced < SMALL_SYNC_BYTES
                && syncs.get() >= SYNCS_BEFORE_PREALLOCATION) {
            ifThereIsRoom(this::preallocate);
        }
        LogFiles.sync(startedFile()::sync);
        syncs.incrementAndGet();
        synced = written;
        syncedFileBytes = fileBytes;
    }

    /** This sync pays for growth anyway, so let it pay for the next ones too. The file at most doubles. */
    private void preallocate() {
        long room = Math.min(staging.byteSize() - Disk.BLOCK_BYTES, fullBytes - fileBytes);
        long bytes = Math.min(fileBytes, room) / Disk.BLOCK_BYTES * Disk.BLOCK_BYTES;
        if (bytes > 0) {
            writeAt(fileBytes, staging.asSlice(Disk.BLOCK_BYTES, bytes).fill((byte) 0));
        }
    }

    /**
     * Syncs this file and starts the next, whose header is the proof that this one is whole. On a full disk, starting it
     * is left to the next write.
     */
    void endFile() {
        if (appended > header.start()) {
            writeStaged();
            sync();
            close();
            file = null;
            header = header.next(appended, header.generation());
        }
        ifThereIsRoom(this::startedFile);
    }

    long syncedPosition() {
        return synced;
    }

    /** Safe for any thread. */
    Counters counters() {
        return new Counters(bytesWritten.get(), syncs.get(), files.totalBytes());
    }

    @Override
    public void close() {
        if (file != null) {
            file.close();
        }
    }
}
