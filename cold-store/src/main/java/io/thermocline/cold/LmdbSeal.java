package io.thermocline.cold;

import io.thermocline.io.Tally;
import java.nio.ByteBuffer;

/**
 * What each transaction adds to LMDB's tree, which has no checksums of its own. Every other key there is a control key
 * and then its value's checksum, so the leaves alone show that no value is missing, or is an older one.
 *
 * <pre>
 *  0  long  the transaction's id
 *  8  long  a {@link Tally} of the other keys
 * 16  byte  1 if the transaction before left the same values
 * </pre>
 */
record LmdbSeal(long transactionId, long sum, boolean isRepeat) {
    static final int BYTES = 17;
    static final int KEY_BYTES = Long.BYTES + Integer.BYTES;

    /** It sorts first. */
    static byte[] ownKey() {
        return new byte[1];
    }

    static byte[] keyOf(long key, int checksum) {
        return ByteBuffer.allocate(KEY_BYTES).putLong(key).putInt(checksum).array();
    }

    static void add(Tally tally, long key, int checksum) {
        tally.add(ControlKey.toBytes(key), checksum);
    }

    byte[] encode() {
        byte[] bytes = new byte[BYTES];
        Layouts.wrap(bytes).putLong(transactionId).putLong(sum).put((byte) (isRepeat ? 1 : 0));
        return bytes;
    }

    static LmdbSeal decode(byte[] bytes) {
        ByteBuffer in = Layouts.wrap(bytes);
        return new LmdbSeal(in.getLong(), in.getLong(), in.get() == 1);
    }
}
