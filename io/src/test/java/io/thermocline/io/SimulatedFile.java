package io.thermocline.io;

import static io.thermocline.io.Disk.BLOCK_BYTES;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/** The contents of a simulated file: what reads see, and what is certain to survive power loss. */
final class SimulatedFile implements SimulatedNode {
    private static final int SECTOR_BYTES = 512;
    private static final byte[] ZEROS = new byte[BLOCK_BYTES];

    /** One version of the file. Its blocks never change, so versions and copies share them. */
    private static final class Image {
        final List<byte[]> blocks = new ArrayList<>();
        long size;

        byte[] block(int index) {
            return index < blocks.size() ? blocks.get(index) : ZEROS;
        }

        void set(int index, byte[] block) {
            while (blocks.size() <= index) {
                blocks.add(ZEROS);
            }
            blocks.set(index, block);
        }

        void apply(Write write) {
            for (int i = 0; i < write.blocks.size(); i++) {
                set(write.firstBlock + i, write.blocks.get(i));
            }
            size = Math.max(size, write.end());
        }

        void applyTorn(Write write, Random random) {
            for (int i = 0; i < write.blocks.size(); i++) {
                int index = write.firstBlock + i;
                byte[] torn = block(index).clone();
                for (int at = 0; at < BLOCK_BYTES; at += SECTOR_BYTES) {
                    if (random.nextBoolean()) {
                        System.arraycopy(write.blocks.get(i), at, torn, at, SECTOR_BYTES);
                        size = Math.max(size, (long) index * BLOCK_BYTES + at + SECTOR_BYTES);
                    }
                }
                set(index, torn);
            }
        }

        void copyFrom(Image other) {
            blocks.clear();
            blocks.addAll(other.blocks);
            size = other.size;
        }
    }

    private record Write(int firstBlock, List<byte[]> blocks) {
        long end() {
            return (long) (firstBlock + blocks.size()) * BLOCK_BYTES;
        }
    }

    private final Image current = new Image();
    private final Image durable = new Image();
    private final List<Write> unsynced = new ArrayList<>();
    private long lastSyncedWrite;

    long size() {
        return current.size;
    }

    long lastSyncedWrite() {
        return lastSyncedWrite;
    }

    byte[] block(long position) {
        return current.block(indexOf(position));
    }

    int read(long position, MemorySegment buffer) {
        int count = Math.clamp(current.size - position, 0, (int) buffer.byteSize());
        for (int at = 0; at < count; at += BLOCK_BYTES) {
            MemorySegment.copy(block(position + at), 0, buffer, JAVA_BYTE, at, Math.min(BLOCK_BYTES, count - at));
        }
        return count;
    }

    void write(long position, MemorySegment buffer) {
        if (buffer.byteSize() > 0) {
            List<byte[]> blocks = new ArrayList<>();
            for (long at = 0; at < buffer.byteSize(); at += BLOCK_BYTES) {
                blocks.add(buffer.asSlice(at, BLOCK_BYTES).toArray(JAVA_BYTE));
            }
            unsynced.add(new Write(indexOf(position), blocks));
            current.apply(unsynced.getLast());
        }
    }

    /** Stores the first half of a write, as one that fails may. */
    void writeHalf(long position, MemorySegment buffer) {
        long half = buffer.byteSize() / 2;
        byte[] bytes =
                buffer.asSlice(0, Math.ceilDiv(half, BLOCK_BYTES) * BLOCK_BYTES).toArray(JAVA_BYTE);
        int within = (int) (half % BLOCK_BYTES);
        System.arraycopy(block(position + half), within, bytes, (int) half, bytes.length - (int) half);
        write(position, MemorySegment.ofArray(bytes));
    }

    void sync() {
        unsynced.stream()
                .mapToLong(write -> (long) write.firstBlock * BLOCK_BYTES)
                .min()
                .ifPresent(position -> lastSyncedWrite = position);
        unsynced.forEach(durable::apply);
        unsynced.clear();
    }

    /** As Linux does after a failed sync: reads still see the writes, but no later sync stores them. */
    void forgetUnsynced() {
        unsynced.clear();
    }

    /** Changes a stored block behind the back of whoever wrote it. {@code change} is given a copy. */
    void damage(long position, UnaryOperator<byte[]> change) {
        for (Image image : List.of(current, durable)) {
            if (position < image.size) {
                image.set(
                        indexOf(position),
                        change.apply(image.block(indexOf(position)).clone()));
            }
        }
    }

    /** Cuts the file or lengthens it with zeros, durably. */
    void resize(long size) {
        truncate(size);
        current.size = size;
        durable.size = size;
    }

    void truncate(long size) {
        for (Image image : List.of(current, durable)) {
            if (size < image.size) {
                byte[] last = new byte[BLOCK_BYTES];
                System.arraycopy(image.block(indexOf(size)), 0, last, 0, (int) (size % BLOCK_BYTES));
                image.set(indexOf(size), last);
                image.blocks.subList(indexOf(size) + 1, image.blocks.size()).clear();
                image.size = size;
            }
        }
    }

    @Override
    public SimulatedFile copy() {
        return holding(current);
    }

    /**
     * Each unsynced write is kept, torn or lost by itself, which covers every order that a device might store them in. A
     * lost one may still have lengthened the file.
     */
    @Override
    public SimulatedFile afterPowerLoss(Random random) {
        Image left = new Image();
        left.copyFrom(durable);
        for (Write write : unsynced) {
            switch (random.nextInt(6)) {
                case 0, 1 -> left.apply(write);
                case 2, 3 -> left.applyTorn(write, random);
                case 4 -> left.size = Math.max(left.size, write.end());
                default -> {}
            }
        }
        return holding(left);
    }

    private SimulatedFile holding(Image image) {
        SimulatedFile file = new SimulatedFile();
        file.current.copyFrom(image);
        file.durable.copyFrom(image);
        file.lastSyncedWrite = lastSyncedWrite;
        return file;
    }

    private static int indexOf(long position) {
        return Math.toIntExact(position / BLOCK_BYTES);
    }
}
