package io.thermocline.log;

/**
 * One change within a record, in the elements of {@link RecordBytes}.
 *
 * <pre>
 * number  type
 * number  store
 * string  key
 *         1 put:        string value
 *         2 delete:     nothing
 *         3 part:       number value id, number index, string bytes
 *         4 put large:  number value id, number length
 * fields
 * </pre>
 */
final class Change {
    /** A bound on all that a change holds apart from the bytes of its key and value. */
    static final int MAX_OVERHEAD_BYTES = 32;

    private static final int PUT = 1;
    private static final int DELETE = 2;
    private static final int PART = 3;
    private static final int PUT_LARGE = 4;

    private Change() {}

    static void writePut(RecordBytes out, int store, byte[] key, byte[] value) {
        writeStart(out, PUT, store, key);
        out.writeString(value, 0, value.length);
        out.writeNoFields();
    }

    static void writeDelete(RecordBytes out, int store, byte[] key) {
        writeStart(out, DELETE, store, key);
        out.writeNoFields();
    }

    static void writePart(
            RecordBytes out, int store, byte[] key, long valueId, int index, byte[] bytes, int offset, int length) {
        writeStart(out, PART, store, key);
        out.writeNumber(valueId);
        out.writeNumber(index);
        out.writeString(bytes, offset, length);
        out.writeNoFields();
    }

    static void writePutLarge(RecordBytes out, int store, byte[] key, long valueId, int length) {
        writeStart(out, PUT_LARGE, store, key);
        out.writeNumber(valueId);
        out.writeNumber(length);
        out.writeNoFields();
    }

    private static void writeStart(RecordBytes out, int type, int store, byte[] key) {
        out.writeNumber(type);
        out.writeNumber(store);
        out.writeString(key, 0, key.length);
    }

    /** Reads one change and hands it to {@code replay}. */
    static void read(RecordBytes in, Replay replay) throws MalformedRecordException {
        int type = in.readSmallNumber();
        int store = in.readSmallNumber();
        byte[] key = in.readString();
        switch (type) {
            case PUT -> replay.put(store, key, in.readString());
            case DELETE -> replay.delete(store, key);
            case PART -> replay.part(store, key, in.readNumber(), in.readSmallNumber(), in.readString());
            case PUT_LARGE -> replay.putLarge(store, key, in.readNumber(), in.readSmallNumber());
            default -> throw new MalformedRecordException("a change has the unknown type " + type);
        }
        in.skipFields();
    }
}
