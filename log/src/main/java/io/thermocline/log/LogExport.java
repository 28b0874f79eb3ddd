package io.thermocline.log;

import io.thermocline.io.DamageException;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Consumer;

/** Reads confirmed records out of a log that is being written. The caller has a {@link Holder} on them. For one thread. */
public final class LogExport {
    /** A read that overlaps the rewriting of the log's last block may see a torn sector. Damage outlasts this many. */
    private static final int ATTEMPTS = 16;

    private final LogFiles files;
    private final MemorySegment window;
    private final LogRecord record = new LogRecord();

    /** The window is a buffer for reads, of whole blocks. */
    public LogExport(RedoLog log, MemorySegment window) {
        this.files = log.files();
        this.window = window;
    }

    /** Where the file starts that holds a position, or -1 if that has been removed. */
    public long startOfFileWith(long position) {
        return files.startOfFileWith(position);
    }

    /**
     * Visits the records between two positions, which lie between records.
     *
     * @throws DamageException if they are unsound or gone
     */
    public void read(long from, long to, Consumer<LogRecord> visitor) {
        List<Long> starts = files.startsFrom(from);
        if (starts.isEmpty()) {
            throw new DamageException(
                    "the log file that holds position " + from + " is missing from " + files.directory());
        }
        long position = from;
        for (int i = 0; position < to; i++) {
            long limit = i + 1 < starts.size() ? Math.min(to, starts.get(i + 1)) : to;
            readFile(starts.get(i), position, limit, visitor);
            position = limit;
        }
    }

    private void readFile(long start, long from, long to, Consumer<LogRecord> visitor) {
        try (DiskFile file = files.open(start)) {
            FileHeader header = FileHeader.read(file, window);
            if (header.start() != start) {
                throw new DamageException(file.path(), 0, "its header is that of " + files.path(header.start()));
            }
            RecordReader reader = new RecordReader(file, header, window, from);
            int failures = 0;
            for (long position = from; position < to; ) {
                if (next(reader, file, header, position)) {
                    position += record.bytes().byteSize();
                    failures = 0;
                    visitor.accept(record);
                } else if (++failures < ATTEMPTS) {
                    reader = new RecordReader(file, header, window, position);
                } else {
                    throw new DamageException(
                            file.path(),
                            header.sectorOffset(reader.soundEnd()),
                            "the log breaks off at position " + reader.soundEnd() + ", but was synced up to " + to);
                }
            }
        }
    }

    private boolean next(RecordReader reader, DiskFile file, FileHeader header, long position) {
        try {
            return record.read(reader);
        } catch (MalformedRecordException e) {
            throw new DamageException(
                    file.path(), header.sectorOffset(position), "at log position " + position + ", " + e.getMessage());
        }
    }
}
