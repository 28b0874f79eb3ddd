package io.thermocline.recovery;

import io.thermocline.cold.ControlStore;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import io.thermocline.io.DiskFile;
import io.thermocline.io.SqlState;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A disk on which the database's own files draw on the {@link Reserve}: the log on all of it, pages and the control store
 * on all but the log's share, and temporary files on what no checkpoint needs. A sync is never repeated.
 */
final class DrawingDisk implements Disk {
    private final Disk disk;
    private final Home home;
    private final Reserve reserve;
    private volatile Needs needs = Needs.LEAST;

    DrawingDisk(Disk disk, Home home, Reserve reserve) {
        this.disk = disk;
        this.home = home;
        this.reserve = reserve;
    }

    Reserve reserve() {
        return reserve;
    }

    void setNeeds(Needs needs) {
        this.needs = needs;
    }

    /** Null for a file that may lie on another disk. */
    private @Nullable LongSupplier floorOf(Path path) {
        if (path.startsWith(home.log())) {
            return () -> 0;
        }
        if (path.startsWith(home.pages())) {
            return () -> needs.log();
        }
        return path.startsWith(home.temporary()) ? () -> needs.forDeletes() : null;
    }

    private <T> T drawFor(Path path, Supplier<T> change) {
        LongSupplier floor = floorOf(path);
        return floor == null ? change.get() : reserve.drawFor(BLOCK_BYTES, floor, change);
    }

    private static Supplier<Boolean> done(Runnable change) {
        return () -> {
            change.run();
            return true;
        };
    }

    /** A commit that has failed is made anew from its first write, so repeating it relies on no failed sync. */
    ControlStore drawing(ControlStore control) {
        return new ControlStore() {
            @Override
            public Path path() {
                return control.path();
            }

            @Override
            public byte @Nullable [] get(long key) {
                return control.get(key);
            }

            @Override
            public void commit(Consumer<Changes> work) {
                reserve.drawFor(Needs.LEAST_CONTROL_BYTES / 2, () -> needs.log(), done(() -> commitTo(control, work)));
            }

            @Override
            public void close() {
                control.close();
            }
        };
    }

    private void commitTo(ControlStore control, Consumer<ControlStore.Changes> work) {
        try {
            control.commit(work);
        } catch (DiskException e) {
            // LMDB reports a write that the end of the disk has cut short as EIO.
            if (!e.isDiskFull() && reserve.isDiskFull()) {
                throw new DiskException(SqlState.DISK_FULL, e.getMessage() + ", as the disk is full", e);
            }
            throw e;
        }
    }

    @Override
    public DiskFile create(Path file) {
        return drawing(drawFor(file, () -> disk.create(file)));
    }

    @Override
    public DiskFile open(Path file) {
        return drawing(disk.open(file));
    }

    @Override
    public DiskFile openToRead(Path file) {
        return disk.openToRead(file);
    }

    private DiskFile drawing(DiskFile file) {
        LongSupplier floor = floorOf(file.path());
        return floor == null ? file : new DrawingFile(file, reserve, floor);
    }

    @Override
    public void createDirectories(Path directory) {
        drawFor(directory, done(() -> disk.createDirectories(directory)));
    }

    @Override
    public void rename(Path source, Path target) {
        drawFor(target, done(() -> disk.rename(source, target)));
    }

    @Override
    public boolean exists(Path path) {
        return disk.exists(path);
    }

    @Override
    public List<String> list(Path directory) {
        return disk.list(directory);
    }

    @Override
    public Path realPath(Path path) {
        return disk.realPath(path);
    }

    @Override
    public void delete(Path file) {
        disk.delete(file);
    }

    @Override
    public void syncDirectory(Path directory) {
        disk.syncDirectory(directory);
    }

    @Override
    public void resize(Path file, long bytes) {
        disk.resize(file, bytes);
    }

    @Override
    public Claim claim(Path file) {
        return disk.claim(file);
    }

    @Override
    public boolean isDirect() {
        return disk.isDirect();
    }

    private record DrawingFile(DiskFile file, Reserve reserve, LongSupplier floor) implements DiskFile {
        @Override
        public void write(long position, MemorySegment buffer) {
            reserve.drawFor(buffer.byteSize(), floor, done(() -> file.write(position, buffer)));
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
