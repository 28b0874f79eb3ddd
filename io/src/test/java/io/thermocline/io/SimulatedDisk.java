package io.thermocline.io;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * A disk in memory that loses unsynced writes and directory entries, tears writes, and fails on demand. It also catches
 * misuse: unaligned I/O and use of a closed file.
 *
 * <p>Every operation that reads or changes stored bytes is a numbered <i>step</i>, so a test can fail step 1, then
 * step 2, until none is left.
 */
public final class SimulatedDisk implements Disk {
    private final Map<Path, SimulatedFile> files = new TreeMap<>();
    private final Map<Path, SimulatedFile> durableEntries = new TreeMap<>();
    private final Set<Path> directories = new HashSet<>();
    private final Set<Path> claims = new HashSet<>();
    private long steps;
    private long firstFailingStep = Long.MAX_VALUE;
    private long lastFailingStep = Long.MAX_VALUE;
    private final Set<Handle> handles = new HashSet<>();
    private long capacityBytes = Long.MAX_VALUE;
    private volatile BiConsumer<String, Path> observer = (action, path) -> {};

    public synchronized long steps() {
        return steps;
    }

    /** Fails the one step that follows {@code steps} more. */
    public synchronized void failOnceAfter(long steps) {
        firstFailingStep = this.steps + steps + 1;
        lastFailingStep = firstFailingStep;
    }

    /** Fails every step that follows {@code steps} more, as a machine without power does. */
    public synchronized void failForeverAfter(long steps) {
        firstFailingStep = this.steps + steps + 1;
        lastFailingStep = Long.MAX_VALUE;
    }

    public synchronized void heal() {
        firstFailingStep = Long.MAX_VALUE;
    }

    /** Whether the failure that was asked for has happened. */
    public synchronized boolean hasFailed() {
        return steps >= firstFailingStep;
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
        return Stream.concat(files.values().stream(), handles.stream().map(handle -> handle.file))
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
        failForeverAfter(0);
        SimulatedDisk survivor = new SimulatedDisk();
        survivor.directories.addAll(directories);
        survivor.capacityBytes = capacityBytes;
        Set<Path> paths = new TreeSet<>(files.keySet());
        paths.addAll(durableEntries.keySet());
        for (Path path : paths) {
            SimulatedFile file = (random.nextBoolean() ? files : durableEntries).get(path);
            if (file != null) {
                survivor.files.put(path, file.afterPowerLoss(random));
            }
        }
        survivor.durableEntries.putAll(survivor.files);
        return survivor;
    }

    /** Moves a directory with all in it, durably, as an administrator would. */
    public synchronized void moveDirectory(Path from, Path to) {
        copyDirectory(from, to);
        Stream.of(directories, files.keySet(), durableEntries.keySet())
                .forEach(paths -> paths.removeIf(path -> path.startsWith(from)));
    }

    /** Copies what a power loss would be sure to leave of a directory. */
    public synchronized void copyDirectory(Path from, Path to) {
        createDirectories(to);
        List.copyOf(directories).stream()
                .filter(path -> path.startsWith(from))
                .forEach(path -> directories.add(to.resolve(from.relativize(path))));
        for (Path path : filesUnder(from)) {
            SimulatedFile copy = existing(path).afterPowerLoss(new Random(0));
            files.put(to.resolve(from.relativize(path)), copy);
            durableEntries.put(to.resolve(from.relativize(path)), copy);
        }
    }

    public synchronized void flipBit(Path file, long position) {
        existing(file).flipBit(position);
    }

    /** The total size of the files at or below {@code path}. */
    public synchronized long bytesUnder(Path path) {
        return filesUnder(path).stream()
                .mapToLong(file -> existing(file).size())
                .sum();
    }

    public synchronized List<Path> filesUnder(Path path) {
        return files.keySet().stream().filter(file -> file.startsWith(path)).toList();
    }

    public synchronized int openFiles() {
        return handles.size();
    }

    @Override
    public synchronized DiskFile create(Path file) {
        step("create", file);
        if (!directories.contains(file.getParent())) {
            throw DiskException.of("create", file, new NoSuchFileException(file.toString()));
        }
        if (files.putIfAbsent(file, new SimulatedFile()) != null) {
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
        return files.containsKey(path) || directories.contains(path);
    }

    @Override
    public synchronized List<String> list(Path directory) {
        if (!directories.contains(directory)) {
            throw DiskException.of("list", directory, new NoSuchFileException(directory.toString()));
        }
        return Stream.concat(files.keySet().stream(), directories.stream())
                .filter(path -> directory.equals(path.getParent()))
                .map(path -> path.getFileName().toString())
                .sorted()
                .toList();
    }

    @Override
    public synchronized void createDirectories(Path directory) {
        if (!directories.contains(directory)) {
            step("create the directory", directory);
        }
        for (Path path = directory; path != null; path = path.getParent()) {
            directories.add(path);
        }
    }

    @Override
    public synchronized void rename(Path source, Path target) {
        step("rename", source);
        files.put(target, existing(source));
        files.remove(source);
    }

    @Override
    public Path realPath(Path path) {
        return path.normalize();
    }

    @Override
    public synchronized void delete(Path file) {
        step("delete", file);
        if (directories.contains(file) && !list(file).isEmpty()) {
            throw new AssertionError("deletion of " + file + ", which is not empty");
        }
        directories.remove(file);
        files.remove(file);
    }

    @Override
    public synchronized void syncDirectory(Path directory) {
        step("sync", directory);
        if (!directories.contains(directory)) {
            throw DiskException.of("sync", directory, new NoSuchFileException(directory.toString()));
        }
        durableEntries.keySet().removeIf(path -> directory.equals(path.getParent()));
        files.forEach((path, file) -> {
            if (directory.equals(path.getParent())) {
                durableEntries.put(path, file);
            }
        });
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
        if (!claims.add(file)) {
            throw new RefusedException(SqlState.OBJECT_IN_USE, "the database in " + file.getParent() + " is in use");
        }
        files.putIfAbsent(file, new SimulatedFile());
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

    private SimulatedFile existing(Path path) {
        SimulatedFile file = files.get(path);
        if (file == null) {
            throw DiskException.of("open", path, new NoSuchFileException(path.toString()));
        }
        return file;
    }

    private void step(String action, Path path) {
        steps++;
        if (steps >= firstFailingStep && steps <= lastFailingStep) {
            throw DiskException.of(action, path, new IOException("simulated failure of step " + steps));
        }
    }

    private final class Handle implements DiskFile {
        private final Path path;
        private final SimulatedFile file;
        private boolean closed;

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
                step("read", path);
                return file.read(position, buffer);
            }
        }

        @Override
        public void write(long position, MemorySegment buffer) {
            observer.accept("write", path);
            synchronized (SimulatedDisk.this) {
                checkUse(position | buffer.address() | buffer.byteSize());
                try {
                    step("write", path);
                } catch (DiskException e) {
                    if (steps == firstFailingStep) {
                        // A write that fails may still have stored a part.
                        file.write(
                                position,
                                buffer.asSlice(0, buffer.byteSize() / 2).toArray(JAVA_BYTE));
                    }
                    throw e;
                }
                store(position, buffer);
            }
        }

        private void store(long position, MemorySegment buffer) {
            long fitting = buffer.byteSize();
            if (capacityBytes != Long.MAX_VALUE) {
                long greatestSize = file.size() + Math.max(0, capacityBytes - usedBytes());
                fitting = Math.clamp((greatestSize - position) & -BLOCK_BYTES, 0, fitting);
            }
            if (fitting > 0) {
                file.write(position, buffer.asSlice(0, fitting).toArray(JAVA_BYTE));
            }
            if (fitting < buffer.byteSize()) {
                throw DiskException.of("write", path, new IOException("No space left on device"));
            }
        }

        @Override
        public void sync() {
            observer.accept("sync", path);
            synchronized (SimulatedDisk.this) {
                checkUse(0);
                try {
                    step("sync", path);
                } catch (DiskException e) {
                    if (lastFailingStep == firstFailingStep) {
                        file.forgetUnsynced();
                    }
                    throw e;
                }
                file.sync();
            }
        }

        private void checkUse(long alignedValues) {
            if (closed || alignedValues % BLOCK_BYTES != 0) {
                throw new AssertionError((closed ? "use of closed file " : "unaligned I/O on ") + path);
            }
        }

        @Override
        public void close() {
            synchronized (SimulatedDisk.this) {
                handles.remove(this);
                closed = true;
            }
        }
    }
}
