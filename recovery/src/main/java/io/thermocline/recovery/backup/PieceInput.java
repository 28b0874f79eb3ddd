package io.thermocline.recovery.backup;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.zip.CRC32C;

/** Reads a piece from start to end. Its checksum is verified before its last bytes are handed out. */
final class PieceInput implements AutoCloseable {
    private final DiskFile file;
    private final Piece piece;
    private final MemorySegment buffer;
    private final LongConsumer progress;
    private final CRC32C checksum = new CRC32C();
    private long loadedBytes;
    private MemorySegment unread = MemorySegment.NULL;

    PieceInput(Disk disk, Path path, Piece piece, MemorySegment buffer, LongConsumer progress) {
        this.file = Target.openExisting(disk, path);
        this.piece = piece;
        this.buffer = buffer;
        this.progress = progress;
    }

    Path path() {
        return file.path();
    }

    long position() {
        return loadedBytes - unread.byteSize();
    }

    long remaining() {
        return piece.bytes() - position();
    }

    /** Fills {@code target}. */
    void read(MemorySegment target) {
        if (target.byteSize() > remaining()) {
            throw new DamageException(path(), position(), "a value runs past the end of the file");
        }
        for (long at = 0; at < target.byteSize(); ) {
            MemorySegment part = take(target.byteSize() - at);
            MemorySegment.copy(part, 0, target, at, part.byteSize());
            at += part.byteSize();
        }
    }

    void readRest(Consumer<MemorySegment> sink) {
        while (remaining() > 0) {
            sink.accept(take(Long.MAX_VALUE));
        }
    }

    private MemorySegment take(long maxBytes) {
        if (unread.byteSize() == 0) {
            load();
        }
        MemorySegment part = unread.asSlice(0, Math.min(maxBytes, unread.byteSize()));
        unread = unread.asSlice(part.byteSize());
        return part;
    }

    private void load() {
        long length = Math.min(buffer.byteSize(), piece.bytes() - loadedBytes);
        int count =
                file.read(loadedBytes, buffer.asSlice(0, Math.ceilDiv(length, Disk.BLOCK_BYTES) * Disk.BLOCK_BYTES));
        if (count < length) {
            throw new DamageException(path(), loadedBytes + count, "the file is cut short");
        }
        unread = buffer.asSlice(0, length);
        checksum.update(unread.asByteBuffer());
        loadedBytes += length;
        if (loadedBytes == piece.bytes() && (int) checksum.getValue() != piece.checksum()) {
            throw new DamageException(path() + " is damaged: its checksum is wrong");
        }
        progress.accept(length);
    }

    @Override
    public void close() {
        file.close();
    }
}
