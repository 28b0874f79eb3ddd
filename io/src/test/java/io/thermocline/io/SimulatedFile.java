package io.thermocline.io;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** The contents of a simulated file: what reads see, and what is certain to survive power loss. */
final class SimulatedFile {
    private static final int SECTOR_BYTES = 512;

    private record Write(int position, byte[] bytes) {}

    private final List<Write> unsynced = new ArrayList<>();
    private byte[] current = new byte[0];
    private byte[] durable = new byte[0];
    private int size;
    private int durableSize;

    /** Room that the file takes without contents, and so without costing the test memory. */
    private int hollowSize;

    int size() {
        return Math.max(size, hollowSize);
    }

    void resize(long bytes) {
        if (bytes < size) {
            throw new AssertionError("resizing cuts off contents");
        }
        hollowSize = Math.toIntExact(bytes);
    }

    int read(long position, MemorySegment buffer) {
        int count = Math.clamp(size - position, 0, (int) buffer.byteSize());
        if (count > 0) {
            MemorySegment.copy(current, (int) position, buffer, JAVA_BYTE, 0, count);
        }
        return count;
    }

    void write(long position, byte[] bytes) {
        int at = Math.toIntExact(position);
        current = grown(current, at + bytes.length);
        System.arraycopy(bytes, 0, current, at, bytes.length);
        size = Math.max(size, at + bytes.length);
        unsynced.add(new Write(at, bytes));
    }

    void sync() {
        unsynced.forEach(write -> persist(write, 0, write.bytes().length));
        unsynced.clear();
    }

    /** As Linux does after a failed sync: reads still see the writes, but no later sync stores them. */
    void forgetUnsynced() {
        unsynced.clear();
    }

    void flipBit(long position) {
        current = grown(current, (int) position + 1);
        current[(int) position] ^= 1;
        if (position < durableSize) {
            durable[(int) position] ^= 1;
        }
    }

    /** A copy in which each unsynced write is kept, lost or torn. */
    SimulatedFile afterPowerLoss(Random random) {
        SimulatedFile survivor = new SimulatedFile();
        survivor.durable = Arrays.copyOf(durable, durableSize);
        survivor.durableSize = durableSize;
        for (Write write : unsynced) {
            int fate = random.nextInt(3);
            for (int at = 0; at < write.bytes().length; at += SECTOR_BYTES) {
                if (fate == 0 || (fate == 1 && random.nextBoolean())) {
                    survivor.persist(write, at, SECTOR_BYTES);
                }
            }
        }
        survivor.current = survivor.durable.clone();
        survivor.size = survivor.durableSize;
        survivor.hollowSize = hollowSize;
        return survivor;
    }

    private void persist(Write write, int offset, int length) {
        int end = write.position() + offset + length;
        durable = grown(durable, end);
        System.arraycopy(write.bytes(), offset, durable, write.position() + offset, length);
        durableSize = Math.max(durableSize, end);
    }

    private static byte[] grown(byte[] bytes, int length) {
        return length <= bytes.length ? bytes : Arrays.copyOf(bytes, Math.max(length, bytes.length * 3 / 2));
    }
}
