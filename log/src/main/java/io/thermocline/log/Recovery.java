package io.thermocline.log;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * Reads the log at an opening, in two passes. The first finds its end and the fate of each transaction, and changes
 * nothing, so a log that is refused stays as it was. The second delivers the surviving changes, each at its own place.
 * That order is right for chunks too, because a transaction holds its row locks until it commits.
 */
final class Recovery {
    @FunctionalInterface
    private interface Visitor {
        /** Called with the cursor of {@code bytes} at the record's changes. */
        void visit(long position, RecordHeader record) throws MalformedRecordException;
    }

    private final LogFiles files;
    private final MemorySegment scratch;
    private final LogPoint checkpoint;
    private final long replayFrom;
    private final long markedPosition;
    private final RecordBytes bytes = new RecordBytes(RecordHeader.MAX_RECORD_BYTES);
    private final ChunkedTransactions chunked = new ChunkedTransactions();
    private final List<FileHeader> headers = new ArrayList<>();

    private long end;
    private long lastCommitNumber;
    private long highestTransactionId;

    Recovery(LogFiles files, MemorySegment scratch, LogPoint checkpoint, long replayFrom, long markedPosition) {
        this.markedPosition = markedPosition;
        this.files = files;
        this.scratch = scratch;
        this.checkpoint = checkpoint;
        this.replayFrom = replayFrom;
        this.lastCommitNumber = checkpoint.commitNumber();
    }

    /** Replays the log and makes it durable. Returns the header for the file that is to continue it. */
    FileHeader run(UUID databaseId, long timeline, Replay replay) {
        if (files.isEmpty() && checkpoint.equals(LogPoint.START) && markedPosition == 0) {
            return FileHeader.first(databaseId, timeline);
        }
        readHeaders(databaseId, timeline);
        FileHeader last = headers.getLast();
        visitFinishedFiles(this::note);
        findEnd(last);

        Visitor deliver = (position, record) -> deliver(position, record, replay);
        visitFinishedFiles(deliver);
        visitFile(last, end, deliver);
        return last.next(end, last.generation() + 1);
    }

    LogPoint end() {
        return new LogPoint(end, lastCommitNumber);
    }

    long highestTransactionId() {
        return highestTransactionId;
    }

    private void readHeaders(UUID databaseId, long timeline) {
        for (long start : files.startsFrom(replayFrom)) {
            FileHeader header;
            try (DiskFile file = files.open(start)) {
                header = FileHeader.read(file, scratch);
            }
            checkOwner(files.path(start), "database", header.databaseId(), databaseId);
            checkOwner(files.path(start), "timeline", header.timeline(), timeline);
            if (header.start() != start) {
                throw new DamageException(files.path(start), 0, "its header is that of " + files.path(header.start()));
            }
            if (!headers.isEmpty()
                    && header.previousStart() != headers.getLast().start()) {
                throw new DamageException("the log file " + files.path(header.previousStart()) + " is missing");
            }
            headers.add(header);
        }
        if (headers.isEmpty()) {
            throw new DamageException(
                    "the log file that holds position " + replayFrom + " is missing from " + files.directory());
        }
    }

    private static void checkOwner(Path file, String kind, Object found, Object expected) {
        if (!found.equals(expected)) {
            throw new RefusedException(
                    SqlState.NOT_A_DATABASE,
                    "%s belongs to %s %s, not to %s %s; put this database's own log back"
                            .formatted(file, kind, found, kind, expected));
        }
    }

    private void visitFinishedFiles(Visitor visitor) {
        for (int i = 0; i + 1 < headers.size(); i++) {
            visitFile(headers.get(i), headers.get(i + 1).start(), visitor);
        }
    }

    /** Visits a file that is known to be synced up to {@code limit}. */
    private void visitFile(FileHeader header, long limit, Visitor visitor) {
        try (DiskFile file = files.open(header.start())) {
            RecordReader reader = new RecordReader(file, header, scratch, firstPosition(header));
            if (visit(reader, header, limit, visitor) != limit) {
                throw lost(header, reader.soundEnd(), limit);
            }
        }
    }

    private long firstPosition(FileHeader header) {
        return Math.max(header.start(), replayFrom);
    }

    /** Visits the whole records that start below {@code limit}, and returns the end of the last. */
    private long visit(RecordReader reader, FileHeader header, long limit, Visitor visitor) {
        long position = firstPosition(header);
        try {
            while (position < limit) {
                int length = reader.next(bytes.array());
                if (length == 0) {
                    break;
                }
                visitor.visit(position, RecordHeader.read(bytes));
                position += length;
            }
            return position;
        } catch (MalformedRecordException e) {
            throw new DamageException(
                    files.path(header.start()),
                    header.sectorOffset(position),
                    "at log position " + position + ", " + e.getMessage());
        }
    }

    private void findEnd(FileHeader last) {
        try (DiskFile file = files.open(last.start())) {
            RecordReader reader = new RecordReader(file, last, scratch, firstPosition(last));
            end = visit(reader, last, Long.MAX_VALUE, this::note);
            long synced = Math.max(Math.max(checkpoint.position(), markedPosition), reader.findHighestSynced());
            if (Math.min(end, reader.soundEnd()) < synced) {
                throw lost(last, reader.soundEnd(), synced);
            }
            if (synced < end) {
                rewrite(file, last.blockOffset(synced), last.blockOffset(end - 1) + Disk.BLOCK_BYTES);
            }
        }
    }

    /** A sync alone would not do: after a failed one, the system's cache can hold blocks that it will never write. */
    private void rewrite(DiskFile file, long from, long to) {
        for (long offset = from; offset < to; offset += scratch.byteSize()) {
            MemorySegment blocks = scratch.asSlice(0, Math.min(scratch.byteSize(), to - offset));
            file.read(offset, blocks.fill((byte) 0));
            file.write(offset, blocks);
        }
        file.sync();
    }

    private DamageException lost(FileHeader header, long position, long synced) {
        return new DamageException(
                files.path(header.start()),
                header.sectorOffset(position),
                "the log breaks off at position " + position + " with a wrong checksum or missing bytes, but was synced"
                        + " up to " + synced);
    }

    private boolean wins(long position, RecordHeader record) {
        return record.isCommit() && position >= checkpoint.position();
    }

    private void note(long position, RecordHeader record) throws MalformedRecordException {
        highestTransactionId = Math.max(highestTransactionId, record.transactionId());
        boolean wins = wins(position, record);
        if (wins) {
            if (record.commitNumber() != lastCommitNumber + 1) {
                throw new MalformedRecordException(
                        "commit " + record.commitNumber() + " follows commit " + lastCommitNumber);
            }
            lastCommitNumber++;
        }
        chunked.note(position, record, bytes.remaining(), wins);
    }

    private void deliver(long position, RecordHeader record, Replay replay) throws MalformedRecordException {
        if (record.isCommit() && !wins(position, record)) {
            return;
        }
        int changeBytes = bytes.remaining();
        int deadBytes = record.isCommit() ? 0 : changeBytes - chunked.survivingBytes(position, record, changeBytes);
        while (bytes.remaining() > deadBytes) {
            Change.read(bytes, replay);
        }
    }
}
