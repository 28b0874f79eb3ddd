package io.thermocline.log;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import io.thermocline.io.DiskFile;
import io.thermocline.io.SqlState;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;

/**
 * The log's directory: files named after the position at which they start, and spare ones that wait for reuse. One
 * thread may add files at the new end while another removes them at the old.
 */
final class LogFiles {
    /** Reuse saves preallocation, but idle files should not take much more space than a busy log does. */
    private static final int MAX_SPARES = 4;

    private static final Pattern LOG_NAME = Pattern.compile("[0-7][0-9a-f]{15}\\.log");
    private static final Pattern SPARE_NAME = Pattern.compile("[0-7][0-9a-f]{15}\\.spare");

    private record Spare(Path path, long bytes) {}

    private final Disk disk;
    private final Path directory;
    private final long fullBytes;
    private final NavigableMap<Long, Long> sizeByStart = new ConcurrentSkipListMap<>();
    private final Queue<Spare> spares = new ConcurrentLinkedQueue<>();

    LogFiles(Disk disk, Path directory, long fullBytes) {
        this.disk = disk;
        this.directory = directory;
        this.fullBytes = fullBytes;
        disk.createDirectories(directory);
        for (String name : disk.list(directory)) {
            if (LOG_NAME.matcher(name).matches()) {
                try (DiskFile file = disk.open(directory.resolve(name))) {
                    sizeByStart.put(HexFormat.fromHexDigitsToLong(name, 0, 16), file.size());
                }
            }
        }
    }

    Path directory() {
        return directory;
    }

    Path path(long start) {
        return directory.resolve(HexFormat.of().toHexDigits(start) + ".log");
    }

    private Path sparePath(long start) {
        return directory.resolve(HexFormat.of().toHexDigits(start) + ".spare");
    }

    /** The starts of the file that holds {@code position} and of all later ones; none if there is no such file. */
    List<Long> startsFrom(long position) {
        Long first = sizeByStart.floorKey(position);
        return first == null
                ? List.of()
                : List.copyOf(sizeByStart.tailMap(first).keySet());
    }

    /** The start of the file that holds {@code position}, or -1 if there is none. */
    long startOfFileWith(long position) {
        return requireNonNullElse(sizeByStart.floorKey(position), -1L);
    }

    /** The size of the files that {@link #removeBelow} would remove for {@code to} but not for {@code from}. */
    long bytesBetween(long from, long to) {
        return sizeByStart.subMap(startOfFileWith(Math.min(from, to)), startOfFileWith(to)).values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    boolean isEmpty() {
        return sizeByStart.isEmpty();
    }

    long totalBytes() {
        return sizeByStart.values().stream().mapToLong(Long::longValue).sum()
                + spares.stream().mapToLong(Spare::bytes).sum();
    }

    DiskFile open(long start) {
        return disk.open(path(start));
    }

    /** Durably adds a file without records, in place of any with the same start. */
    void add(FileHeader header, MemorySegment scratch) {
        Spare spare = spares.poll();
        Path draft = spare == null ? sparePath(header.start()) : spare.path();
        long bytes;
        // A full disk may have stopped an earlier try at this draft.
        try (DiskFile file = disk.exists(draft) ? disk.open(draft) : disk.create(draft)) {
            header.write(file, scratch);
            sync(file::sync);
            bytes = file.size();
        }
        disk.rename(draft, path(header.start()));
        sync(() -> disk.syncDirectory(directory));
        sizeByStart.put(header.start(), bytes);
    }

    /** Runs a sync. Its failure never passes for a full disk, after which the log would try again. */
    static void sync(Runnable sync) {
        try {
            sync.run();
        } catch (DiskException e) {
            throw e.isDiskFull() ? new DiskException(SqlState.IO_ERROR, String.valueOf(e.getMessage()), e) : e;
        }
    }

    long size(long start) {
        return requireNonNull(sizeByStart.get(start));
    }

    void grown(long start, long bytes) {
        sizeByStart.put(start, bytes);
    }

    /**
     * Removes the files that end at or below {@code position}. The directory is not synced: a file that comes back
     * after power loss lies below all that is read, and goes again the next time.
     */
    void removeBelow(long position) {
        Long kept = sizeByStart.floorKey(position);
        if (kept == null) {
            return;
        }
        sizeByStart.headMap(kept).forEach((start, bytes) -> {
            if (bytes >= fullBytes && spares.size() < MAX_SPARES) {
                disk.rename(path(start), sparePath(start));
                spares.add(new Spare(sparePath(start), bytes));
            } else {
                disk.delete(path(start));
            }
            sizeByStart.remove(start);
        });
    }

    /** Deletes the files that wait for reuse, while others may be added. */
    void releaseSpares() {
        for (Spare spare = spares.poll(); spare != null; spare = spares.poll()) {
            disk.delete(spare.path());
        }
    }

    /** Deletes the spare files, and any that a crash left half made. */
    void deleteSpares() {
        spares.clear();
        for (String name : disk.list(directory)) {
            if (SPARE_NAME.matcher(name).matches()) {
                disk.delete(directory.resolve(name));
            }
        }
    }
}
