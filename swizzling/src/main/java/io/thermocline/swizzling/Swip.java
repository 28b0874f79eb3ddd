package io.thermocline.swizzling;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A reference to a page, as its parent stores it in 8 bytes.
 *
 * <pre>
 * 0                 no page
 * top bit clear     a page id
 * top bit set       swizzled: the low 32 bits are the frame that holds the page
 * </pre>
 */
public final class Swip {
    public static final int BYTES = Long.BYTES;
    public static final long NONE = 0;

    private static final ValueLayout.OfLong LAYOUT = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle IN_ARRAY =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Swip() {}

    public static long toFrame(int frame) {
        return Long.MIN_VALUE | frame;
    }

    public static boolean isSwizzled(long swip) {
        return swip < 0;
    }

    public static int frame(long swip) {
        return (int) swip;
    }

    public static long read(MemorySegment memory, long offset) {
        return memory.get(LAYOUT, offset);
    }

    public static void write(MemorySegment memory, long offset, long swip) {
        memory.set(LAYOUT, offset, swip);
    }

    public static long read(byte[] bytes, int offset) {
        return (long) IN_ARRAY.get(bytes, offset);
    }

    public static void write(byte[] bytes, int offset, long swip) {
        IN_ARRAY.set(bytes, offset, swip);
    }
}
