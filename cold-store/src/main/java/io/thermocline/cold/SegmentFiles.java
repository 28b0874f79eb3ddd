package io.thermocline.cold;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import io.thermocline.io.DiskFile;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Does the I/O on segments, and bounds how many are open. It is called without the state lock, for segments that the
 * caller keeps {@linkplain Segment#isInUse in use}.
 */
final class SegmentFiles {
    /** Enough for 8 GiB in segments of 8 MiB. Beyond that, some reads first have to open their file. */
    static final int MAX_OPEN = 1024;

    /** A file stays open until it is synced, since closing it may lose the report of a failed write. */
    private static final int MAX_UNSYNCED = MAX_OPEN / 2;

    private final Disk disk;
    private final Path directory;
    private final UUID databaseId;
    private final StateLock lock;
    private final Traffic traffic;

    // Guarded by the state lock.
    private final Set<Segment> open = new LinkedHashSet<>();
    private final Set<Segment> unsynced = new LinkedHashSet<>();
    private final Set<Path> unsyncedDirectories = new LinkedHashSet<>();

    private final ReentrantLock syncLock = new ReentrantLock();
    private @Nullable DiskException syncFailure;

    /** Segments that have left the table, and still have a file. */
    private final Queue<Segment> retired = new ConcurrentLinkedQueue<>();

    private final ReentrantLock deleteLock = new ReentrantLock();

    SegmentFiles(Disk disk, Path directory, UUID databaseId, StateLock lock, Traffic traffic) {
        this.disk = disk;
        this.directory = directory;
        this.databaseId = databaseId;
        this.lock = lock;
        this.traffic = traffic;
    }

    Path path(Segment segment) {
        return segment.path();
    }

    /** Fills {@code buffer} from the block that holds {@code position}, in one read that counts as {@code purpose}. */
    void read(Segment segment, int position, MemorySegment buffer, LongAdder purpose) {
        int start = Layouts.blockFloor(position);
        int count = traffic.read(file(segment, position, buffer), start, buffer, purpose);
        if (count < buffer.byteSize()) {
            throw new DamageException(path(segment), Math.max(position, start + count), "the file is cut short");
        }
    }

    /** Creates the file and writes its header, using {@code buffer}. May be repeated after a failure. */
    void create(Segment segment, MemorySegment buffer) {
        Path path = path(segment);
        Path parent = requireNonNull(path.getParent());
        synchronized (segment) {
            if (segment.file == null) {
                if (directory.equals(parent.getParent()) && !disk.exists(parent)) {
                    // Only a standard directory: another that is missing may be on a disk that is not mounted.
                    disk.createDirectories(parent);
                }
                register(segment, disk.exists(path) ? disk.open(path) : disk.create(path));
            }
            segment.verified = true;
        }
        try (var _ = lock.hold()) {
            // The space's directory may be left from an attempt that ended before its entry was synced.
            unsyncedDirectories.add(directory);
            unsyncedDirectories.add(parent);
        }
        MemorySegment block = buffer.asSlice(0, SegmentHeader.BYTES);
        header(segment).write(block);
        write(segment, 0, block);
    }

    void write(Segment segment, int position, MemorySegment bytes) {
        traffic.write(file(segment, position, bytes), position, bytes);
        boolean tooMany;
        try (var _ = lock.hold()) {
            unsynced.add(segment);
            tooMany = unsynced.size() > MAX_UNSYNCED;
        }
        if (tooMany) {
            sync();
        }
    }

    /** Opens the file if need be. The first time, it also reads the header, into {@code buffer}. */
    private DiskFile file(Segment segment, int position, MemorySegment buffer) {
        DiskFile file = segment.file;
        if (file != null) {
            return file;
        }
        synchronized (segment) {
            file = segment.file;
            if (file == null) {
                Path path = path(segment);
                if (!disk.exists(path)) {
                    throw new DamageException(path, position, "the file is missing");
                }
                file = disk.open(path);
                if (!segment.verified) {
                    verifyOrClose(segment, file, buffer.asSlice(0, SegmentHeader.BYTES));
                }
                register(segment, file);
            }
            return file;
        }
    }

    private void verifyOrClose(Segment segment, DiskFile file, MemorySegment block) {
        try {
            int count = traffic.read(file, 0, block, traffic.directoryReads);
            header(segment).verify(block.asSlice(0, count), file.path());
            segment.verified = true;
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    private SegmentHeader header(Segment segment) {
        return new SegmentHeader(databaseId, segment.space, segment.number);
    }

    /** Notes an open file, and closes the oldest idle ones if there are too many. */
    private void register(Segment segment, DiskFile file) {
        List<DiskFile> surplus;
        try (var _ = lock.hold()) {
            segment.file = file;
            open.add(segment);
            surplus = detachAll(open.stream()
                    .filter(other -> !other.isInUse() && !unsynced.contains(other))
                    .limit(Math.max(0, open.size() - MAX_OPEN))
                    .toList());
        }
        closeAll(surplus);
    }

    private DiskFile detach(Segment segment) {
        DiskFile file = requireNonNull(segment.file);
        segment.file = null;
        open.remove(segment);
        unsynced.remove(segment);
        return file;
    }

    /** Makes every write so far durable. Once that has failed, it fails for good: the writes may be gone. */
    void sync() {
        syncLock.lock();
        try {
            if (syncFailure != null) {
                throw new DiskException(
                        syncFailure.state(),
                        "no checkpoint can be made until the database is reopened: " + syncFailure.getMessage(),
                        syncFailure);
            }
            syncPending();
        } finally {
            syncLock.unlock();
        }
    }

    private void syncPending() {
        List<Segment> segments;
        List<Path> directories;
        try (var _ = lock.hold()) {
            segments = List.copyOf(unsynced);
            directories = List.copyOf(unsyncedDirectories);
            unsynced.clear();
            unsyncedDirectories.clear();
            segments.forEach(segment -> segment.pins++);
        }
        try {
            segments.forEach(segment -> requireNonNull(segment.file).sync());
            directories.forEach(disk::syncDirectory);
        } catch (DiskException e) {
            syncFailure = e;
            throw e;
        } finally {
            try (var _ = lock.hold()) {
                segments.forEach(segment -> segment.pins--);
            }
        }
    }

    /** Notes segments for {@link #deleteRetired}. Needs the state lock. */
    void retire(List<Segment> segments) {
        segments.forEach(unsynced::remove);
        retired.addAll(segments);
    }

    /** A failure is only logged: the checkpoint stands, and the next one, or the next opening, deletes what is left. */
    void deleteRetired() {
        deleteLock.lock();
        try {
            retired.removeIf(segment -> {
                closeFiles(List.of(segment));
                return segment.copiers.get() == 0 && logFailure(() -> disk.delete(path(segment)));
            });
        } finally {
            deleteLock.unlock();
        }
    }

    /** Closes the files of segments that are away or retired, once no read needs them, and gives up deleting them. */
    void forget(Predicate<Segment> which) {
        syncLock.lock();
        deleteLock.lock();
        try {
            retired.removeIf(which);
            List<Segment> segments;
            try (var _ = lock.hold()) {
                while (open.stream().anyMatch(segment -> segment.pins > 0 && which.test(segment))) {
                    lock.await();
                }
                segments = open.stream().filter(which).toList();
            }
            closeFiles(segments);
        } finally {
            deleteLock.unlock();
            syncLock.unlock();
        }
    }

    /** Waits for deletions in progress, which must not outlive the store's claim on its directory. */
    void close() {
        deleteLock.lock();
        try {
            retired.clear();
            closeFiles(open);
        } finally {
            deleteLock.unlock();
        }
    }

    private void closeFiles(Collection<Segment> segments) {
        List<DiskFile> files;
        try (var _ = lock.hold()) {
            files = detachAll(List.copyOf(segments));
        }
        closeAll(files);
    }

    private List<DiskFile> detachAll(List<Segment> segments) {
        return segments.stream().filter(open::contains).map(this::detach).toList();
    }

    private static void closeAll(List<DiskFile> files) {
        files.forEach(file -> logFailure(file::close));
    }

    /** Returns whether {@code action} succeeded. */
    private static boolean logFailure(Runnable action) {
        try {
            action.run();
            return true;
        } catch (DiskException e) {
            System.getLogger("io.thermocline").log(System.Logger.Level.WARNING, e.getMessage());
            return false;
        }
    }
}
