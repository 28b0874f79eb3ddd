package io.thermocline.log;

import io.thermocline.io.DamageException;
import java.lang.foreign.MemorySegment;
import java.util.function.Consumer;

/** One whole record on its way out of a log or into one. The next record takes its place in this object. */
public final class LogRecord {
    private final RecordBytes bytes = new RecordBytes(RecordHeader.MAX_RECORD_BYTES);
    private final MemorySegment memory = MemorySegment.ofArray(bytes.array());
    private int length;
    private boolean isCommit;
    private long timeMillis;

    public MemorySegment bytes() {
        return memory.asSlice(0, length);
    }

    public boolean isCommit() {
        return isCommit;
    }

    /** What the wall clock showed at a commit. */
    public long timeMillis() {
        return timeMillis;
    }

    /**
     * Takes the next record from a stream of records.
     *
     * @param source fills the segment that it is given
     * @param place names the stream in an error
     */
    public void read(Consumer<MemorySegment> source, Object place) {
        try {
            source.accept(memory.asSlice(0, RecordHeader.FRAME_BYTES));
            length = RecordHeader.checkedRecordBytes(bytes.array());
            source.accept(memory.asSlice(RecordHeader.FRAME_BYTES, length - RecordHeader.FRAME_BYTES));
            readHeader();
        } catch (MalformedRecordException e) {
            throw new DamageException(place + " is damaged: " + e.getMessage());
        }
    }

    /** Returns false if the record is not all there. */
    boolean read(RecordReader reader) throws MalformedRecordException {
        length = reader.next(bytes.array());
        if (length > 0) {
            readHeader();
        }
        return length > 0;
    }

    private void readHeader() throws MalformedRecordException {
        RecordHeader header = RecordHeader.read(bytes);
        isCommit = header.isCommit();
        timeMillis = header.timeMillis();
    }
}
