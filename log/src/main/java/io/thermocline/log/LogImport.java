package io.thermocline.log;

import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.UUID;

/** Writes records that were taken from one log as the files of another, at the same positions. */
public final class LogImport implements AutoCloseable {
    private final LogFiles files;
    private final FileHeader header;
    private final DiskFile file;
    private final MemorySegment buffer;
    private final MemorySegment payload = MemorySegment.ofArray(new byte[Sector.PAYLOAD_BYTES]);
    private final Sector sector = new Sector();
    private long end;
    private long bufferOffset = FileHeader.BYTES;
    private int bufferedBytes;

    /**
     * Starts a log in an empty directory.
     *
     * @param buffer for writes, of whole blocks
     */
    public LogImport(Disk disk, Path directory, UUID databaseId, long timeline, long start, MemorySegment buffer) {
        this.files = new LogFiles(disk, directory, Long.MAX_VALUE);
        this.header = new FileHeader(databaseId, timeline, 1, start, -1);
        this.buffer = buffer;
        this.end = start;
        files.add(header, buffer);
        this.file = files.open(start);
    }

    public void append(LogRecord record) {
        MemorySegment bytes = record.bytes();
        for (long at = 0; at < bytes.byteSize(); ) {
            long used = end - header.sectorStart(end);
            long length = Math.min(bytes.byteSize() - at, Sector.PAYLOAD_BYTES - used);
            MemorySegment.copy(bytes, at, payload, used, length);
            at += length;
            end += length;
            if (used + length == Sector.PAYLOAD_BYTES) {
                addSector(end - Sector.PAYLOAD_BYTES);
            }
        }
    }

    private void addSector(long start) {
        sector.fill(header, start, payload.asSlice(0, end - start));
        sector.store(buffer, bufferedBytes);
        bufferedBytes += Sector.BYTES;
        if (bufferedBytes == buffer.byteSize()) {
            writeBuffer();
        }
    }

    private void writeBuffer() {
        int length = Math.ceilDiv(bufferedBytes, Disk.BLOCK_BYTES) * Disk.BLOCK_BYTES;
        buffer.asSlice(bufferedBytes, length - bufferedBytes).fill((byte) 0);
        file.write(bufferOffset, buffer.asSlice(0, length));
        bufferOffset += length;
        bufferedBytes = 0;
    }

    /** Leaves the log as a clean close does, so that an opening replays all of it or fails. */
    public void finish() {
        if (end == header.start()) {
            return;
        }
        if (header.sectorStart(end) < end) {
            addSector(header.sectorStart(end));
        }
        writeBuffer();
        file.sync();
        files.add(header.next(end, header.generation()), buffer);
    }

    @Override
    public void close() {
        file.close();
    }
}
