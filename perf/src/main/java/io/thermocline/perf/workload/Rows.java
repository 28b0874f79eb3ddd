package io.thermocline.perf.workload;

import io.thermocline.perf.harness.BenchException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Rows of 8 + 120 bytes that do not compress, and that every read can check whole against its key.
 *
 * <pre>
 * 0  long      stamp, which each update changes
 * 8  long[14]  hashes of the row's number, the stamp and the offset
 * </pre>
 */
public final class Rows {
    public static final int VALUE_BYTES = 120;
    public static final int ROW_BYTES = Long.BYTES + VALUE_BYTES;

    private static final long MAX_ROWS = 10_000_000_000L;
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Rows() {}

    public static byte[] initial(long row) {
        byte[] value = new byte[VALUE_BYTES];
        fill(row, hash(~row), value);
        return value;
    }

    /** Turns a value into the row's next one. */
    public static void change(long row, byte[] value) {
        fill(row, hash((long) LONG.get(value, 0) + 1), value);
    }

    /** Returns the value if it is one of this row's, and fails otherwise. */
    public static byte[] check(long row, byte @Nullable [] value) {
        if (value == null) {
            throw new IllegalStateException("row " + row + " is missing");
        }
        if (value.length != VALUE_BYTES || !matches(row, value)) {
            throw new IllegalStateException(
                    "row " + row + " is wrong: " + HexFormat.of().formatHex(value));
        }
        return value;
    }

    private static boolean matches(long row, byte[] value) {
        long seed = hash(row) ^ (long) LONG.get(value, 0);
        long difference = 0;
        for (int offset = Long.BYTES; offset < VALUE_BYTES; offset += Long.BYTES) {
            difference |= (long) LONG.get(value, offset) ^ hash(seed + offset);
        }
        return difference == 0;
    }

    private static void fill(long row, long stamp, byte[] value) {
        long seed = hash(row) ^ stamp;
        LONG.set(value, 0, stamp);
        for (int offset = Long.BYTES; offset < VALUE_BYTES; offset += Long.BYTES) {
            LONG.set(value, offset, hash(seed + offset));
        }
    }

    private static long hash(long x) {
        x = (x ^ (x >>> 30)) * 0xBF58476D1CE4E5B9L;
        x = (x ^ (x >>> 27)) * 0x94D049BB133111EBL;
        return x ^ (x >>> 31);
    }

    public static long requireCount(long rows) {
        if (rows < 1 || rows > MAX_ROWS) {
            throw new BenchException("--rows must be from 1 to %,d".formatted(MAX_ROWS));
        }
        return rows;
    }
}
