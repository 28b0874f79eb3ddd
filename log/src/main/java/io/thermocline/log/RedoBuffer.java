package io.thermocline.log;

import java.time.InstantSource;
import java.util.Objects;

/**
 * The changes that one transaction has made and not yet appended to the log. All its changes form one <i>stream</i>, of
 * which this holds the end. One thread at a time uses it, and {@link #reset} readies it for the next transaction.
 *
 * <p>Keys have at most 1000 bytes, values and parts at most 4096.
 */
public final class RedoBuffer {
    private static final int MAX_KEY_BYTES = 1000;
    private static final int MAX_VALUE_BYTES = 4096;
    private static final int FULL_BYTES = 32 * 1024;
    private static final int INITIAL_BYTES = 512;

    /** The header goes right in front of the changes, so that a record is copied in one piece. */
    private static final int CHANGES_OFFSET = RecordHeader.MAX_BYTES;

    private final RecordBytes bytes = new RecordBytes(INITIAL_BYTES);
    private int gatheredBytes;
    private long streamOffset;
    private long firstChunk = RecordHeader.NO_CHUNK;

    // The record that is reserved and not yet filled, if recordBytes is not 0.
    private int recordBytes;
    private boolean isCommit;
    private long position;
    private long transactionId;
    private long commitNumber;

    public void put(int store, byte[] key, byte[] value) {
        beginChange(key, value.length);
        Change.writePut(bytes, store, key, value);
        endChange();
    }

    public void delete(int store, byte[] key) {
        beginChange(key, 0);
        Change.writeDelete(bytes, store, key);
        endChange();
    }

    /** Adds one piece of the large value {@code valueId}. */
    public void part(int store, byte[] key, long valueId, int index, byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        beginChange(key, length);
        Change.writePart(this.bytes, store, key, valueId, index, bytes, offset, length);
        endChange();
    }

    /** Sets {@code key} to the large value {@code valueId}, which has {@code length} bytes. */
    public void putLarge(int store, byte[] key, long valueId, int length) {
        beginChange(key, 0);
        Change.writePutLarge(bytes, store, key, valueId, length);
        endChange();
    }

    private void beginChange(byte[] key, int valueBytes) {
        if (key.length > MAX_KEY_BYTES || valueBytes > MAX_VALUE_BYTES) {
            throw new IllegalArgumentException(
                    "a key of " + key.length + " bytes with a value of " + valueBytes + " is too large to log");
        }
        int end = CHANGES_OFFSET + gatheredBytes;
        int room = Change.MAX_OVERHEAD_BYTES + key.length + valueBytes;
        if (end + room > RecordHeader.MAX_RECORD_BYTES) {
            throw new IllegalStateException("a full redo buffer must be appended as a chunk");
        }
        bytes.writeAt(end, room);
    }

    private void endChange() {
        gatheredBytes = bytes.writeOffset() - CHANGES_OFFSET;
    }

    /** Whether 32 KiB are gathered, so that a chunk is due before the next change. */
    public boolean isFull() {
        return gatheredBytes >= FULL_BYTES;
    }

    /** Whether nothing is gathered and no chunk was appended, so that a commit needs no record. */
    public boolean isEmpty() {
        return gatheredBytes == 0 && firstChunk == RecordHeader.NO_CHUNK;
    }

    /** A savepoint: the present length of the stream. */
    public long mark() {
        return streamOffset + gatheredBytes;
    }

    /** Cancels the changes since {@code mark}, and with them all later marks. The next record tells the log. */
    public void rollbackTo(long mark) {
        Objects.checkFromToIndex(0, mark, mark());
        streamOffset = Math.min(streamOffset, mark);
        gatheredBytes = (int) (mark - streamOffset);
    }

    /** Where the transaction's first chunk starts in the log, or -1 if it has none. */
    public long firstChunkPosition() {
        return firstChunk;
    }

    /** Forgets the transaction. Chunks that no commit follows are never replayed. */
    public void reset() {
        checkNotReserved();
        gatheredBytes = 0;
        streamOffset = 0;
        firstChunk = RecordHeader.NO_CHUNK;
    }

    /** The size of the record that would carry the gathered changes. */
    int sizeOfRecord(boolean isCommit, long transactionId) {
        checkNotReserved();
        return RecordHeader.sizeOf(isCommit, transactionId, firstChunk, streamOffset) + gatheredBytes;
    }

    void reserved(long position, int recordBytes, boolean isCommit, long transactionId, long commitNumber) {
        this.position = position;
        this.recordBytes = recordBytes;
        this.isCommit = isCommit;
        this.transactionId = transactionId;
        this.commitNumber = commitNumber;
        if (!isCommit && firstChunk == RecordHeader.NO_CHUNK) {
            firstChunk = position;
        }
    }

    /** Moves the gathered changes to their reserved place, and returns what {@link Ring#fill} does. */
    boolean moveTo(Ring ring, InstantSource clock) {
        if (recordBytes == 0) {
            throw new IllegalStateException("no record is reserved for this redo buffer");
        }
        int start = CHANGES_OFFSET + gatheredBytes - recordBytes;
        long earlierChunk = firstChunk == position ? RecordHeader.NO_CHUNK : firstChunk;
        bytes.writeAt(start, recordBytes);
        RecordHeader.start(bytes, isCommit, recordBytes, transactionId, earlierChunk, streamOffset);
        if (isCommit) {
            RecordHeader.finishCommit(bytes, commitNumber, clock.millis());
        } else {
            RecordHeader.finishChunk(bytes);
        }
        boolean writeDue = ring.fill(position, bytes.array(), start, recordBytes);
        streamOffset += gatheredBytes;
        gatheredBytes = 0;
        recordBytes = 0;
        return writeDue;
    }

    private void checkNotReserved() {
        if (recordBytes != 0) {
            throw new IllegalStateException("the record reserved at log position " + position + " was never filled");
        }
    }
}
