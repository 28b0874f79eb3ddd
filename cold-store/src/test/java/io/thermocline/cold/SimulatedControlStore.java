package io.thermocline.cold;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.SqlState;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A control store on a {@link SimulatedDisk}, whose steps, failures and power loss it shares. A commit writes all values
 * to a new file and renames that into place.
 *
 * <pre>
 * 0  int  number of values
 * 4       for each: long key, int length, the value with its checksum
 * </pre>
 */
public final class SimulatedControlStore implements ControlStore {
    private final SimulatedDisk disk;
    private final Path directory;
    private final Path file;
    private volatile Map<Long, byte[]> values = Map.of();
    private volatile boolean closed;

    private SimulatedControlStore(SimulatedDisk disk, Path directory) {
        this.disk = disk;
        this.directory = directory;
        this.file = directory.resolve("values");
    }

    public static SimulatedControlStore open(SimulatedDisk disk, Path directory) {
        disk.createDirectories(directory);
        var store = new SimulatedControlStore(disk, directory);
        if (disk.exists(store.file)) {
            // A commit that failed after its rename must not be seen now and lost later.
            disk.syncDirectory(directory);
            store.values = store.decode(store.read(Long.MAX_VALUE));
        }
        return store;
    }

    @Override
    public Path path() {
        return file;
    }

    @Override
    public byte @Nullable [] get(long key) {
        checkOpen();
        byte[] stored = values.get(key);
        if (stored == null) {
            return null;
        }
        read(Disk.BLOCK_BYTES); // So that a lookup is a step, which can fail.
        return ControlValue.unseal(key, stored, file);
    }

    @Override
    public synchronized void commit(Consumer<Changes> work) {
        checkOpen();
        Map<Long, byte[]> next = new TreeMap<>(values);
        work.accept(new Changes() {
            @Override
            public void put(long key, byte[] value) {
                next.put(key, ControlValue.seal(key, value));
            }

            @Override
            public void delete(long key) {
                next.remove(key);
            }
        });
        Path draft = directory.resolve("draft");
        if (disk.exists(draft)) {
            disk.delete(draft);
        }
        try (Arena arena = Arena.ofConfined();
                DiskFile out = disk.create(draft)) {
            out.write(0, encode(next, arena));
            out.sync();
        }
        disk.rename(draft, file);
        disk.syncDirectory(directory);
        values = next;
    }

    @Override
    public void close() {
        closed = true;
    }

    private void checkOpen() {
        if (closed) {
            throw new RefusedException(SqlState.CLOSED, "the control store " + file + " is closed");
        }
    }

    private byte[] read(long maxBytes) {
        try (Arena arena = Arena.ofConfined();
                DiskFile in = disk.open(file)) {
            MemorySegment buffer = arena.allocate(Math.min(maxBytes, in.size()), Disk.BLOCK_BYTES);
            in.read(0, buffer);
            return buffer.toArray(JAVA_BYTE);
        }
    }

    private static MemorySegment encode(Map<Long, byte[]> values, Arena arena) {
        int bytes = Integer.BYTES;
        for (byte[] value : values.values()) {
            bytes += Long.BYTES + Integer.BYTES + value.length;
        }
        MemorySegment buffer = arena.allocate(Layouts.blockCeiling(bytes), Disk.BLOCK_BYTES);
        ByteBuffer out = buffer.asByteBuffer().putInt(values.size());
        values.forEach((key, value) -> out.putLong(key).putInt(value.length).put(value));
        return buffer;
    }

    private Map<Long, byte[]> decode(byte[] bytes) {
        Map<Long, byte[]> decoded = new TreeMap<>();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        try {
            for (int left = in.getInt(); left > 0; left--) {
                long key = in.getLong();
                byte[] value = new byte[Math.clamp(in.getInt(), 0, bytes.length)];
                in.get(value);
                decoded.put(key, value);
            }
        } catch (BufferUnderflowException e) {
            throw new DamageException(file, in.position(), "a value runs past the end of the file");
        }
        return decoded;
    }
}
