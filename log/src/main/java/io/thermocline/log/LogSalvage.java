package io.thermocline.log;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;

/** Reads a log that is not open, and may be damaged, as far as its records follow on without a break. */
public final class LogSalvage {
    private final LogFiles files;
    private final UUID databaseId;
    private final long markedPosition;
    private final MemorySegment window;
    private final LogRecord record = new LogRecord();
    private long position;

    /** The window is a buffer for reads, of whole blocks. */
    public LogSalvage(Disk disk, Path directory, UUID databaseId, MemorySegment window) {
        this.files = new LogFiles(disk, directory, Long.MAX_VALUE);
        this.databaseId = databaseId;
        this.markedPosition = new SyncMark(disk, directory, databaseId).position();
        this.window = window;
    }

    /** The end of the last record that was visited. */
    public long position() {
        return position;
    }

    /**
     * Visits the records from a position on.
     *
     * @throws DamageException after the last sound one, if more are known to have been synced
     */
    public void read(long from, Consumer<LogRecord> visitor) {
        position = from;
        List<Long> starts = files.startsFrom(from);
        if (starts.isEmpty()) {
            throw missing();
        }
        for (int i = 0; i < starts.size(); i++) {
            if (starts.get(i) > position) {
                throw missing();
            }
            readFile(starts.get(i), i + 1 < starts.size() ? starts.get(i + 1) : Long.MAX_VALUE, visitor);
        }
        if (position < markedPosition) {
            throw missing();
        }
    }

    private DamageException missing() {
        return new DamageException(
                "the log in " + files.directory() + " is damaged or missing from position " + position + " on");
    }

    private void readFile(long start, long limit, Consumer<LogRecord> visitor) {
        try (DiskFile file = files.open(start)) {
            FileHeader header = FileHeader.read(file, window);
            if (header.start() != start || !header.databaseId().equals(databaseId)) {
                throw new DamageException(file.path(), 0, "its header is that of another file");
            }
            RecordReader reader = new RecordReader(file, header, window, position);
            while (position < limit && record.read(reader)) {
                visitor.accept(record);
                position += record.bytes().byteSize();
            }
            long soundEnd = reader.soundEnd();
            if (position < limit && reader.findHighestSynced() > position) {
                throw new DamageException(
                        file.path(), header.sectorOffset(soundEnd), "the log breaks off at position " + position);
            }
        } catch (MalformedRecordException e) {
            throw new DamageException(
                    files.path(start) + " is damaged at log position " + position + ": " + e.getMessage());
        }
    }
}
