package io.thermocline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.SqlState;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Keys that sort as the numbers and texts that they are made from. */
public final class Keys {
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Keys() {}

    /** Eight bytes, with negative numbers before positive ones. */
    public static byte[] of(long number) {
        byte[] key = new byte[Long.BYTES];
        LONG.set(key, 0, number ^ Long.MIN_VALUE);
        return key;
    }

    /** UTF-8, which sorts by code point. */
    public static byte[] of(String text) {
        byte[] key = text.getBytes(UTF_8);
        // An unpaired surrogate is encoded as '?', which would give two texts one key.
        if (text.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
            throw new ThermoclineException(
                    SqlState.INVALID_PARAMETER, "the text has half of a surrogate pair, which UTF-8 cannot hold");
        }
        return key;
    }

    /** Reverses {@link #of(long)}. */
    public static long toLong(byte[] key) {
        if (key.length != Long.BYTES) {
            throw new ThermoclineException(SqlState.INVALID_PARAMETER, "a number's key has 8 bytes, not " + key.length);
        }
        return (long) LONG.get(key, 0) ^ Long.MIN_VALUE;
    }
}
