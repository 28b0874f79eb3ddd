package io.thermocline.io;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes one directory of any disk, which starts empty, behave as a small file system of its own. */
public final class QuotaDisk implements Disk {
    private final Disk disk;
    private final Path directory;
    private final Map<Path, Long> sizes = new HashMap<>();
    private long quotaBytes = Long.MAX_VALUE / 2;

    public QuotaDisk(Disk disk, Path directory) {
        this.disk = disk;
        this.directory = directory;
    }

    public synchronized void setQuota(long bytes) {
        quotaBytes = bytes;
    }

    public synchronized long usedBytes() {
        return sizes.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Grants the file as much of {@code size} as fits. */
    private synchronized long grant(Path file, long size) {
        if (!file.startsWith(directory)) {
            return size;
        }
        long present = sizes.getOrDefault(file, 0L);
        long granted = Math.min(size, present + (Math.max(0, quotaBytes - usedBytes()) & -BLOCK_BYTES));
        sizes.put(file, Math.max(present, granted));
        return granted;
    }

    private static DiskException full(Path file) {
        return DiskException.of("write", file, new IOException("No space left on device"));
    }

    @Override
    public synchronized void resize(Path file, long bytes) {
        long granted = grant(file, bytes);
        disk.resize(file, granted);
        sizes.replace(file, granted);
        if (granted < bytes) {
            throw full(file);
        }
    }

    @Override
    public synchronized void rename(Path source, Path target) {
        disk.rename(source, target);
        Long size = sizes.remove(source);
        if (size != null) {
            sizes.put(target, size);
        }
    }

    @Override
    public void delete(Path file) {
        disk.delete(file);
        synchronized (this) {
            sizes.remove(file);
        }
    }

    @Override
    public DiskFile create(Path file) {
        return new Limited(disk.create(file));
    }

    @Override
    public DiskFile open(Path file) {
        return new Limited(disk.open(file));
    }

    @Override
    public boolean exists(Path path) {
        return disk.exists(path);
    }

    @Override
    public List<String> list(Path path) {
        return disk.list(path);
    }

    @Override
    public void createDirectories(Path path) {
        disk.createDirectories(path);
    }

    @Override
    public Path realPath(Path path) {
        return disk.realPath(path);
    }

    @Override
    public void syncDirectory(Path path) {
        disk.syncDirectory(path);
    }

    @Override
    public Claim claim(Path file) {
        return disk.claim(file);
    }

    @Override
    public boolean isDirect() {
        return disk.isDirect();
    }

    private final class Limited implements DiskFile {
        private final DiskFile file;

        Limited(DiskFile file) {
            this.file = file;
        }

        @Override
        public void write(long position, MemorySegment buffer) {
            long fitting = grant(path(), position + buffer.byteSize()) - position;
            if (fitting > 0) {
                file.write(position, buffer.asSlice(0, fitting));
            }
            if (fitting < buffer.byteSize()) {
                throw full(path());
            }
        }

        @Override
        public Path path() {
            return file.path();
        }

        @Override
        public long size() {
            return file.size();
        }

        @Override
        public int read(long position, MemorySegment buffer) {
            return file.read(position, buffer);
        }

        @Override
        public void sync() {
            file.sync();
        }

        @Override
        public void close() {
            file.close();
        }
    }
}
