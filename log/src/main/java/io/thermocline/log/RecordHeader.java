package io.thermocline.log;

/**
 * The start of a record, in the elements of {@link RecordBytes}. Changes fill the rest of the record.
 *
 * <pre>
 * byte     type: 1 chunk, 2 commit; never 0          } the frame
 * 3 bytes  length of the whole record                }
 * number   transaction id
 * number   1 + position of the transaction's first chunk; 0 in its first record
 * number   offset of this record's changes in the transaction's change stream
 * long     commit number                             }
 * long     milliseconds since 1970, UTC              } in a commit only
 * number   origin: 0 for this database               }
 * fields
 * </pre>
 *
 * A record whose changes begin below the end of its predecessor's cancels all earlier changes from there on.
 *
 * @param firstChunk the position of the transaction's first chunk, or {@link #NO_CHUNK} in its first record
 */
record RecordHeader(
        boolean isCommit, long transactionId, long firstChunk, long streamOffset, long commitNumber, long timeMillis) {
    static final long NO_CHUNK = -1;
    static final int FRAME_BYTES = 4;
    static final int MAX_BYTES = 64;
    static final int MAX_RECORD_BYTES = 64 * 1024;

    private static final int CHUNK = 1;
    private static final int COMMIT = 2;
    private static final int LOCAL_ORIGIN = 0;

    static boolean isCommit(byte[] frame) {
        return frame[0] == COMMIT;
    }

    static int recordBytes(byte[] frame) {
        return (frame[1] & 0xff) | (frame[2] & 0xff) << 8 | (frame[3] & 0xff) << 16;
    }

    /** The same for a frame that was read from a file. */
    static int checkedRecordBytes(byte[] frame) throws MalformedRecordException {
        int length = recordBytes(frame);
        if (length <= FRAME_BYTES || length > MAX_RECORD_BYTES) {
            throw new MalformedRecordException("a record claims to have " + length + " bytes");
        }
        return length;
    }

    /** The size does not depend on commit number or time, because it is needed before they are known. */
    static int sizeOf(boolean isCommit, long transactionId, long firstChunk, long streamOffset) {
        return FRAME_BYTES
                + RecordBytes.sizeOf(transactionId)
                + RecordBytes.sizeOf(firstChunk + 1)
                + RecordBytes.sizeOf(streamOffset)
                + (isCommit ? 2 * Long.BYTES + RecordBytes.sizeOf(LOCAL_ORIGIN) : 0)
                + 1;
    }

    /** Writes the part that all records share. One of the two {@code finish} methods follows. */
    static void start(
            RecordBytes out,
            boolean isCommit,
            int recordBytes,
            long transactionId,
            long firstChunk,
            long streamOffset) {
        out.writeInt((isCommit ? COMMIT : CHUNK) | recordBytes << 8);
        out.writeNumber(transactionId);
        out.writeNumber(firstChunk + 1);
        out.writeNumber(streamOffset);
    }

    static void finishChunk(RecordBytes out) {
        out.writeNoFields();
    }

    static void finishCommit(RecordBytes out, long commitNumber, long timeMillis) {
        out.writeLong(commitNumber);
        out.writeLong(timeMillis);
        out.writeNumber(LOCAL_ORIGIN);
        out.writeNoFields();
    }

    /** Reads the header of the record that starts {@code in}'s array, and leaves the cursor at its changes. */
    static RecordHeader read(RecordBytes in) throws MalformedRecordException {
        int type = in.array()[0];
        if (type != CHUNK && type != COMMIT) {
            throw new MalformedRecordException("a record has the unknown type " + type);
        }
        in.readAt(FRAME_BYTES, recordBytes(in.array()));
        long transactionId = in.readNumber();
        long firstChunk = in.readNumber() - 1;
        long streamOffset = in.readNumber();
        long commitNumber = 0;
        long timeMillis = 0;
        if (type == COMMIT) {
            commitNumber = in.readLong();
            timeMillis = in.readLong();
            in.readNumber(); // Nobody needs the origin.
        }
        in.skipFields();
        return new RecordHeader(type == COMMIT, transactionId, firstChunk, streamOffset, commitNumber, timeMillis);
    }
}
