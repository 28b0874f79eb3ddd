package io.thermocline.cli.demo;

import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/**
 * An account's row. Its key is its number.
 *
 * <pre>
 * 0  long       balance
 * 8  byte[240]  details: random bytes that follow from the number
 * </pre>
 */
final class Account {
    static final int ROW_BYTES = 256;
    static final long OPENING_BALANCE = 1000;

    private Account() {}

    static byte[] value(long number, long balance) {
        byte[] value = new byte[ROW_BYTES - Long.BYTES];
        new SplittableRandom(number).nextBytes(value);
        setBalance(value, balance);
        return value;
    }

    static long balance(byte[] value) {
        return ByteBuffer.wrap(value).getLong(0);
    }

    static void setBalance(byte[] value, long balance) {
        ByteBuffer.wrap(value).putLong(0, balance);
    }
}
