package io.thermocline.recovery.backup;

import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.function.LongConsumer;
import java.util.zip.CRC32C;

/** Writes a file from start to end, in place of any that is there. Zeros fill its last block. */
final class FileOutput implements AutoCloseable {
    private final DiskFile file;
    private final MemorySegment buffer;
    private final LongConsumer progress;
    private final CRC32C checksum = new CRC32C();
    private long writtenBytes;
    private long bufferedBytes;

    FileOutput(Disk disk, Path path, MemorySegment buffer, LongConsumer progress) {
        if (disk.exists(path)) {
            disk.delete(path);
        }
        this.file = disk.create(path);
        this.buffer = buffer;
        this.progress = progress;
    }

    void write(MemorySegment bytes) {
        for (long at = 0; at < bytes.byteSize(); ) {
            long length = Math.min(bytes.byteSize() - at, buffer.byteSize() - bufferedBytes);
            MemorySegment.copy(bytes, at, buffer, bufferedBytes, length);
            at += length;
            bufferedBytes += length;
            if (bufferedBytes == buffer.byteSize()) {
                flush();
            }
        }
    }

    private void flush() {
        long length = bufferedBytes;
        long padded = Math.ceilDiv(length, Disk.BLOCK_BYTES) * Disk.BLOCK_BYTES;
        checksum.update(buffer.asSlice(0, length).asByteBuffer());
        buffer.asSlice(length, padded - length).fill((byte) 0);
        file.write(writtenBytes, buffer.asSlice(0, padded));
        writtenBytes += length;
        bufferedBytes = 0;
        progress.accept(length);
    }

    long bytes() {
        return writtenBytes + bufferedBytes;
    }

    /** Makes the file's bytes durable, though not its name, and returns their CRC32C. */
    int finish() {
        if (bufferedBytes > 0) {
            flush();
        }
        file.sync();
        return (int) checksum.getValue();
    }

    /** The same, for a piece that starts at {@code from}. */
    Piece finish(int backup, long from) {
        return new Piece(backup, from, from + bytes(), finish());
    }

    @Override
    public void close() {
        file.close();
    }
}
