package io.thermocline.io;

import java.lang.foreign.MemorySegment;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Shows another disk with changes that never reach it, so that a database can be recovered and read without being
 * touched. Written blocks are appended to one scratch file, and all else is remembered on the heap. Nothing is durable.
 */
public final class OverlayDisk implements Disk, AutoCloseable {
    private sealed interface Entry {}

    private enum Mark implements Entry {
        DELETED,
        DIRECTORY
    }

    /** A file: its original, if it has one, below the blocks that have been written since. */
    private static final class Contents implements Entry {
        final @Nullable Path original;
        final Map<Long, Long> scratchPositions = new HashMap<>();
        long size;

        Contents(@Nullable Path original, long size) {
            this.original = original;
            this.size = size;
        }
    }

    private final Disk disk;
    private final DiskFile scratch;
    private final Map<Path, Entry> entries = new HashMap<>();
    private long scratchBytes;

    /** Creates the scratch file, which closing deletes. */
    public OverlayDisk(Disk disk, Path scratchFile) {
        this.disk = disk;
        this.scratch = disk.create(scratchFile);
    }

    @Override
    public synchronized DiskFile create(Path file) {
        if (exists(file)) {
            throw DiskException.of("create", file, new FileAlreadyExistsException(file.toString()));
        }
        entries.put(file, new Contents(null, 0));
        return open(file);
    }

    @Override
    public synchronized DiskFile open(Path file) {
        Contents contents = contentsOf(file);
        return new OpenFile(file, contents, contents.original == null ? null : disk.openToRead(contents.original));
    }

    private Contents contentsOf(Path file) {
        if (!entries.containsKey(file)) {
            try (DiskFile original = disk.openToRead(file)) {
                entries.put(file, new Contents(file, original.size()));
            }
        }
        if (entries.get(file) instanceof Contents contents) {
            return contents;
        }
        throw DiskException.of("open", file, new NoSuchFileException(file.toString()));
    }

    @Override
    public synchronized boolean exists(Path path) {
        Entry entry = entries.get(path);
        return entry == null ? disk.exists(path) : entry != Mark.DELETED;
    }

    @Override
    public synchronized List<String> list(Path directory) {
        boolean isOnlyHere = entries.get(directory) == Mark.DIRECTORY && !disk.exists(directory);
        SortedSet<String> names = new TreeSet<>(isOnlyHere ? List.of() : disk.list(directory));
        entries.keySet().stream()
                .filter(path -> directory.equals(path.getParent()))
                .forEach(path -> names.add(String.valueOf(path.getFileName())));
        names.removeIf(name -> entries.get(directory.resolve(name)) == Mark.DELETED);
        return List.copyOf(names);
    }

    @Override
    public synchronized void createDirectories(Path directory) {
        for (Path path = directory; path != null && !exists(path); path = path.getParent()) {
            entries.put(path, Mark.DIRECTORY);
        }
    }

    @Override
    public synchronized void rename(Path source, Path target) {
        entries.put(target, contentsOf(source));
        delete(source);
    }

    @Override
    public Path realPath(Path path) {
        return disk.realPath(path);
    }

    @Override
    public synchronized void delete(Path file) {
        entries.put(file, Mark.DELETED);
    }

    @Override
    public void syncDirectory(Path directory) {}

    @Override
    public synchronized void resize(Path file, long bytes) {
        entries.put(file, new Contents(null, bytes));
    }

    /** Nobody else sees this disk. Whoever makes it keeps writers away from the one below. */
    @Override
    public Claim claim(Path file) {
        return () -> {};
    }

    @Override
    public boolean isDirect() {
        return disk.isDirect();
    }

    @Override
    public void close() {
        scratch.close();
        disk.delete(scratch.path());
    }

    private final class OpenFile implements DiskFile {
        private final Path path;
        private final Contents contents;
        private final @Nullable DiskFile original;

        OpenFile(Path path, Contents contents, @Nullable DiskFile original) {
            this.path = path;
            this.contents = contents;
            this.original = original;
        }

        @Override
        public Path path() {
            return path;
        }

        @Override
        public long size() {
            synchronized (OverlayDisk.this) {
                return contents.size;
            }
        }

        @Override
        public int read(long position, MemorySegment buffer) {
            int length = Math.clamp(size() - position, 0, (int) buffer.byteSize());
            buffer.asSlice(original == null ? 0 : original.read(position, buffer))
                    .fill((byte) 0);
            for (long at = 0; at < length; at += BLOCK_BYTES) {
                Long written = scratchPosition(position + at);
                if (written != null) {
                    scratch.read(written, buffer.asSlice(at, BLOCK_BYTES));
                }
            }
            return length;
        }

        private @Nullable Long scratchPosition(long position) {
            synchronized (OverlayDisk.this) {
                return contents.scratchPositions.get(position);
            }
        }

        @Override
        public void write(long position, MemorySegment buffer) {
            synchronized (OverlayDisk.this) {
                scratch.write(scratchBytes, buffer);
                for (long at = 0; at < buffer.byteSize(); at += BLOCK_BYTES) {
                    contents.scratchPositions.put(position + at, scratchBytes + at);
                }
                scratchBytes += buffer.byteSize();
                contents.size = Math.max(contents.size, position + buffer.byteSize());
            }
        }

        @Override
        public void sync() {}

        @Override
        public void close() {
            if (original != null) {
                original.close();
            }
        }
    }
}
