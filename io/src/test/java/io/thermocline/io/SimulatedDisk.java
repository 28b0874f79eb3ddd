package io.thermocline.io;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * A disk in memory that loses unsynced writes and directory entries, tears writes, fills up, fails and rots on demand. It
 * also catches misuse: unaligned I/O and use of a closed file.
 *
 * <p>Every operation that reads or changes stored bytes is a numbered <i>step</i>, so a test can fail step 1, then
 * step 2, until none is left.
 */
public final class SimulatedDisk implements Disk {
    /** The kinds of step. Those of a directory create, rename or delete an entry, or sync them. */
    public enum Step {
        READ,
        WRITE,
        SYNC,
        DIRECTORY
    }

    private static final Path ROOT = Path.of("/");

    private final SimulatedDirectory root;
    private final SimulatedSteps steps = new SimulatedSteps();
    private final Set<Path> claims = new HashSet<>();
    private final Set<Handle> handles = new HashSet<>();
    private long capacityBytes;
    private volatile BiConsumer<String, Path> observer = (action, path) -> {};

    public SimulatedDisk() {
        this(new SimulatedDirectory(), Long.MAX_VALUE);
    }

    private SimulatedDisk(SimulatedDirectory root, long capacityBytes) {
        this.root = root;
        this.capacityBytes = capacityBytes;
    }

    public synchronized long steps() {
        return steps.count();
    }

    /** A hash of all steps so far, with their files and positions. Two runs that differ are unlikely to share it. */
    public synchronized long fingerprint() {
        return steps.fingerprint();
    }

    /** Fails the one step that follows {@code count} more. */
    public synchronized void failOnceAfter(long count) {
        steps.plan(EnumSet.allOf(Step.class), count, false);
    }

    /** The same, among the steps of one kind. */
    public synchronized void failOnceAfter(long count, Step kind) {
        steps.plan(Set.of(kind), count, false);
    }

    /** Fails every step that follows {@code count} more, as a machine without power does. */
    public synchronized void failForeverAfter(long count) {
        steps.plan(EnumSet.allOf(Step.class), count, true);
    }

    /** Fails every step from the one of this kind that follows {@code count} more of it. */
    public synchronized void failForeverAfter(long count, Step kind) {
        steps.plan(Set.of(kind), count, true);
    }

    public synchronized void heal() {
        steps.plan(Set.of(), 0, false);
    }

    /** Whether the failure that was asked for has happened. */
    public synchronized boolean hasFailed() {
        return steps.hasFailed();
    }

    /**
     * Sets the size of the disk. A write that would take {@link #usedBytes} beyond it stores the blocks that fit, and fails
     * with {@link SqlState#DISK_FULL}. Overwriting needs no room.
     */
    public synchronized void setCapacity(long bytes) {
        capacityBytes = bytes;
    }

    /** The total size of all files. As on POSIX, a deleted file keeps its room until it is closed. */
    public synchronized long usedBytes() {
        return Stream.concat(files(ROOT).values().stream(), handles.stream().map(handle -> handle.file))
                .distinct()
                .mapToLong(SimulatedFile::size)
                .sum();
    }

    /** Calls {@code observer} before each "read", "write" and "sync", with no lock held, so that it may block. */
    public void observe(BiConsumer<String, Path> observer) {
        this.observer = observer;
    }

    /** What a machine would find on this disk after losing power now. This disk fails from here on. */
    public synchronized SimulatedDisk afterPowerLoss(Random random) {
        steps.stop();
        return new SimulatedDisk(root.afterPowerLoss(random), capacityBytes);
    }

    /**
     * What the next process finds if this one is killed now: all that was written, though what was not synced can still
     * be lost. This disk fails from here on.
     */
    public synchronized SimulatedDisk afterKill() {
        steps.stop();
        return new SimulatedDisk(root, capacityBytes);
    }

    /** Another disk, of no set size, that durably holds what reads of this one see. */
    public synchronized SimulatedDisk copy() {
        return new SimulatedDisk(root.copy(), Long.MAX_VALUE);
    }

    /** Moves a directory with all in it, durably, as an administrator would. */
    public synchronized void moveDirectory(Path from, Path to) {
        copyDirectory(from, to);
        lose(from);
    }

    /** Copies a directory, durably, as an administrator would. */
    public synchronized void copyDirectory(Path from, Path to) {
        SimulatedDirectory target = root;
        for (Path name : to) {
            target.putDurably(name.toString(), target.entries.getOrDefault(name.toString(), new SimulatedDirectory()));
            target = (SimulatedDirectory) target.entries.get(name.toString());
        }
        if (root.find(from) instanceof SimulatedDirectory source) {
            source.copy().entries.forEach(target::putDurably);
        }
    }

    /** Makes a file or a whole directory vanish. */
    public synchronized void lose(Path path) {
        directory("delete", path.getParent()).removeDurably(nameOf(path));
    }

    public void flipBit(Path file, long position) {
        flipBit(file, position, 0);
    }

    public synchronized void flipBit(Path file, long position, int bit) {
        existing(file).damage(position, block -> {
            block[(int) (position % BLOCK_BYTES)] ^= (byte) (1 << bit);
            return block;
        });
    }

    public synchronized void zeroBlock(Path file, long position) {
        existing(file).damage(position, _ -> new byte[BLOCK_BYTES]);
    }

    /** Stores a block in a second place, as a write that goes astray does. */
    public synchronized void copyBlock(Path source, long sourcePosition, Path target, long targetPosition) {
        byte[] stray = existing(source).block(sourcePosition);
        existing(target).damage(targetPosition, _ -> stray);
    }

    public synchronized void truncate(Path file, long size) {
        existing(file).truncate(size);
    }

    /** The lowest position of the writes that the file's last sync made durable. */
    public synchronized long lastSyncedWrite(Path file) {
        return existing(file).lastSyncedWrite();
    }

    /** The total size of the files at or below {@code path}. */
    public synchronized long bytesUnder(Path path) {
        return files(path).values().stream().mapToLong(SimulatedFile::size).sum();
    }

    public synchronized List<Path> filesUnder(Path path) {
        return List.copyOf(files(path).keySet());
    }

    public synchronized int openFiles() {
        return handles.size();
    }

    @Override
    public synchronized DiskFile create(Path file) {
        step("create", file);
        if (directory("create", file.getParent()).entries.putIfAbsent(nameOf(file), new SimulatedFile()) != null) {
            throw DiskException.of("create", file, new FileAlreadyExistsException(file.toString()));
        }
        return open(file);
    }

    @Override
    public synchronized DiskFile open(Path file) {
        Handle handle = new Handle(file, existing(file));
        handles.add(handle);
        return handle;
    }

    @Override
    public synchronized boolean exists(Path path) {
        return root.find(path) != null;
    }

    @Override
    public synchronized List<String> list(Path directory) {
        return List.copyOf(directory("list", directory).entries.keySet());
    }

    @Override
    public synchronized void createDirectories(Path directory) {
        Directories.createDurably(this, directory, path -> root.find(path) instanceof SimulatedDirectory, path -> {
            String action = "create the directory";
            step(action, path);
            if (directory(action, path.getParent()).entries.putIfAbsent(nameOf(path), new SimulatedDirectory())
                    != null) {
                throw DiskException.of(action, path, new FileAlreadyExistsException(path.toString()));
            }
        });
    }

    @Override
    public synchronized void rename(Path source, Path target) {
        step("rename", source);
        directory("rename", target.getParent()).entries.put(nameOf(target), existing(source));
        directory("rename", source.getParent()).entries.remove(nameOf(source));
    }

    @Override
    public Path realPath(Path path) {
        return path.normalize();
    }

    @Override
    public synchronized void delete(Path file) {
        step("delete", file);
        if (root.find(file) instanceof SimulatedDirectory directory && !directory.entries.isEmpty()) {
            throw new AssertionError("deletion of " + file + ", which is not empty");
        }
        if (root.find(file.getParent()) instanceof SimulatedDirectory parent) {
            parent.entries.remove(nameOf(file));
        }
    }

    @Override
    public synchronized void syncDirectory(Path directory) {
        step("sync", directory);
        directory("sync", directory).sync();
    }

    @Override
    public synchronized void resize(Path path, long bytes) {
        step("resize", path);
        SimulatedFile file = existing(path);
        long room = capacityBytes == Long.MAX_VALUE ? bytes : Math.max(0, capacityBytes - usedBytes());
        file.resize(Math.min(bytes, file.size() + (room & -BLOCK_BYTES)));
        if (file.size() < bytes) {
            throw DiskException.of("resize", path, new IOException("No space left on device"));
        }
    }

    @Override
    public synchronized Claim claim(Path file) {
        directory("lock", file.getParent()).entries.putIfAbsent(nameOf(file), new SimulatedFile());
        if (!claims.add(file)) {
            throw new RefusedException(SqlState.OBJECT_IN_USE, "the database in " + file.getParent() + " is in use");
        }
        return () -> {
            synchronized (this) {
                claims.remove(file);
            }
        };
    }

    @Override
    public boolean isDirect() {
        return false;
    }

    private Map<Path, SimulatedFile> files(Path path) {
        Map<Path, SimulatedFile> files = new TreeMap<>();
        switch (root.find(path)) {
            case SimulatedFile file -> files.put(path, file);
            case SimulatedDirectory directory -> directory.forEachFile(path, files::put);
            case null -> {}
        }
        return files;
    }

    private SimulatedFile existing(Path path) {
        if (root.find(path) instanceof SimulatedFile file) {
            return file;
        }
        throw DiskException.of("open", path, new NoSuchFileException(path.toString()));
    }

    private SimulatedDirectory directory(String action, Path path) {
        if (root.find(path) instanceof SimulatedDirectory directory) {
            return directory;
        }
        throw DiskException.of(action, path, new NoSuchFileException(path.toString()));
    }

    private static String nameOf(Path path) {
        return path.getFileName().toString();
    }

    private void step(String action, Path path) {
        steps.take(Step.DIRECTORY, action, path, 0, () -> {});
    }

    private final class Handle implements DiskFile {
        private final Path path;
        private final SimulatedFile file;

        Handle(Path path, SimulatedFile file) {
            this.path = path;
            this.file = file;
        }

        @Override
        public Path path() {
            return path;
        }

        @Override
        public long size() {
            synchronized (SimulatedDisk.this) {
                return file.size();
            }
        }

        @Override
        public int read(long position, MemorySegment buffer) {
            observer.accept("read", path);
            synchronized (SimulatedDisk.this) {
                checkUse(position | buffer.address() | buffer.byteSize());
                steps.take(Step.READ, "read", path, position, () -> {});
                return file.read(position, buffer);
            }
        }

        @Override
        public void write(long position, MemorySegment buffer) {
            observer.accept("write", path);
            synchronized (SimulatedDisk.this) {
                checkUse(position | buffer.address() | buffer.byteSize());
                MemorySegment fitting = buffer.asSlice(0, Math.min(buffer.byteSize(), roomAt(position)));
                steps.take(Step.WRITE, "write", path, position, () -> file.writeHalf(position, fitting));
                file.write(position, fitting);
                if (fitting.byteSize() < buffer.byteSize()) {
                    throw DiskException.of("write", path, new IOException("No space left on device"));
                }
            }
        }

        private long roomAt(long position) {
            long greatestSize = capacityBytes == Long.MAX_VALUE
                    ? capacityBytes
                    : file.size() + Math.max(0, capacityBytes - usedBytes());
            return Math.max(0, (greatestSize - position) & -BLOCK_BYTES);
        }

        @Override
        public void sync() {
            observer.accept("sync", path);
            synchronized (SimulatedDisk.this) {
                checkUse(0);
                steps.take(Step.SYNC, "sync", path, 0, () -> {
                    if (!steps.failsForever()) {
                        file.forgetUnsynced();
                    }
                });
                file.sync();
            }
        }

        private void checkUse(long alignedValues) {
            if (!handles.contains(this)) {
                throw new AssertionError("use of closed file " + path);
            }
            if (alignedValues % BLOCK_BYTES != 0) {
                throw new AssertionError("unaligned I/O on " + path);
            }
        }

        @Override
        public void close() {
            synchronized (SimulatedDisk.this) {
                handles.remove(this);
            }
        }
    }
}
