package io.thermocline.recovery.backup;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.thermocline.io.DamageException;
import io.thermocline.io.Disk;
import io.thermocline.io.DiskFile;
import io.thermocline.io.RefusedException;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.Homes;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;

/** A directory of backups: the names of its files, and the buffers to read and write them with. For one thread. */
final class Target implements AutoCloseable {
    private static final String MANIFEST = "thermocline.backup";
    private static final String DRAFT = MANIFEST + ".new";
    private static final String LOCK = MANIFEST + ".lock";
    private static final Pattern BACKUP_DIRECTORY = Pattern.compile("\\d{10}");
    private static final Pattern BACKUP_FILE =
            Pattern.compile("index|control|[0-9a-f]{16}\\.records|\\d+-\\d{10}-\\d+\\.pages");

    /** Larger reads and writes are no faster. */
    private static final long BUFFER_BYTES = Sizes.MIB;

    /** An index takes about 4 MB for a terabyte. */
    private static final long MAX_DESCRIPTION_BYTES = 128 * Sizes.MIB;

    private final Disk disk;
    private final Path directory;
    private final Arena arena;
    private final MemorySegment readBuffer;
    private final MemorySegment writeBuffer;

    @SuppressWarnings("MustBeClosedChecker") // The target owns the arena until close().
    Target(Disk disk, Path directory) {
        this.disk = disk;
        this.directory = disk.realPath(directory.toAbsolutePath());
        this.arena = Arena.ofShared();
        this.readBuffer = arena.allocate(BUFFER_BYTES, Disk.BLOCK_BYTES);
        this.writeBuffer = arena.allocate(BUFFER_BYTES, Disk.BLOCK_BYTES);
    }

    Path directory() {
        return directory;
    }

    /** What a {@link PieceInput} uses while it is open. */
    MemorySegment readBuffer() {
        return readBuffer;
    }

    /** What a {@link FileOutput} uses while it is open. */
    MemorySegment writeBuffer() {
        return writeBuffer;
    }

    /** Refuses a directory that lies in a database or among backups. */
    static void requireFreeStanding(Disk disk, Path directory) {
        Homes.requireOutsideDatabases(disk, directory);
        for (Path path = disk.realPath(directory).getParent(); path != null; path = path.getParent()) {
            if (disk.exists(path.resolve(MANIFEST))) {
                throw new RefusedException(
                        SqlState.OBJECT_IN_USE,
                        directory + " lies within the backups in " + path + "; choose a directory outside it");
            }
        }
    }

    /** Creates the directory if need be, and keeps other backups out of it. */
    Disk.Claim claim() {
        requireFreeStanding(disk, directory);
        disk.createDirectories(directory);
        if (!hasManifest()) {
            // Before the claim, so that no lock file is left among somebody else's files.
            Homes.firstOccupant(disk, directory, Set.of(LOCK, DRAFT, MANIFEST)).ifPresent(name -> {
                throw new RefusedException(
                        SqlState.NOT_IN_PREREQUISITE_STATE,
                        directory + " is not a backup target: it holds \"" + name + "\" and no " + MANIFEST
                                + "; choose an empty directory or a new one");
            });
        }
        try {
            return disk.claim(directory.resolve(LOCK));
        } catch (RefusedException e) {
            throw new RefusedException(e.state(), "another backup to " + directory + " is running; wait for it to end");
        }
    }

    boolean hasManifest() {
        return disk.exists(directory.resolve(MANIFEST));
    }

    BackupManifest readManifest() {
        Path file = directory.resolve(MANIFEST);
        if (!hasManifest()) {
            throw new RefusedException(
                    SqlState.UNDEFINED_FILE, "there is no backup in " + directory + ": " + MANIFEST + " is missing");
        }
        return BackupManifest.decode(readWhole(file), file);
    }

    /** Replaces the manifest in one step, durably. After a failure, either may be found. */
    void writeManifest(BackupManifest manifest) {
        writeWhole(directory.resolve(DRAFT), manifest.encode());
        disk.rename(directory.resolve(DRAFT), directory.resolve(MANIFEST));
        disk.syncDirectory(directory);
    }

    BackupIndex readIndex(BackupManifest.Entry backup) {
        Path file = indexFile(backup.number());
        BackupIndex index = BackupIndex.decode(readWhole(file), file);
        if (index.backupId() != backup.id()) {
            throw new DamageException(file + " belongs to another backup than the one that " + MANIFEST + " lists");
        }
        return index;
    }

    /** Gives a new backup an empty directory, in place of what an interrupted one has left. */
    void begin(int backup) {
        disk.createDirectories(directoryOf(backup));
        deleteAllBut(Set.of(), directoryOf(backup));
    }

    /** Writes the last file of a backup, and makes the names of all durable. */
    void complete(int backup, BackupIndex index) {
        deleteAllBut(filesOf(index), directoryOf(backup));
        writeWhole(indexFile(backup), index.encode());
        disk.syncDirectory(directoryOf(backup));
        disk.syncDirectory(directory);
    }

    /** Deletes what the backups before this one have left, unless it is shared with this one and so may be with others. */
    void deleteBefore(BackupManifest.Entry oldest) {
        Set<Path> shared = filesOf(readIndex(oldest));
        for (String name : disk.list(directory)) {
            if (BACKUP_DIRECTORY.matcher(name).matches() && Long.parseLong(name) < oldest.number()) {
                Path old = directory.resolve(name);
                deleteAllBut(shared, old);
                if (disk.list(old).isEmpty()) {
                    disk.delete(old);
                }
            }
        }
    }

    private void deleteAllBut(Set<Path> kept, Path backupDirectory) {
        disk.list(backupDirectory).stream()
                .filter(BACKUP_FILE.asMatchPredicate())
                .map(backupDirectory::resolve)
                .filter(file -> !kept.contains(file))
                .forEach(disk::delete);
    }

    Set<Path> filesOf(BackupIndex index) {
        Set<Path> files = new HashSet<>(List.of(controlFile(index.control().backup())));
        index.log().forEach(piece -> files.add(logFile(piece.backup(), piece.from())));
        for (BackupIndex.Segment segment : index.segments()) {
            segment.pieces().forEach(piece -> files.add(segmentFile(segment, piece.backup(), piece.from())));
        }
        return files;
    }

    private Path directoryOf(int backup) {
        return directory.resolve(String.format(Locale.ROOT, "%010d", backup));
    }

    private Path indexFile(int backup) {
        return directoryOf(backup).resolve("index");
    }

    Path controlFile(int backup) {
        return directoryOf(backup).resolve("control");
    }

    Path logFile(int backup, long from) {
        return directoryOf(backup).resolve(String.format(Locale.ROOT, "%016x.records", from));
    }

    Path segmentFile(BackupIndex.Segment segment, int backup, long from) {
        return directoryOf(backup)
                .resolve(String.format(Locale.ROOT, "%d-%010d-%d.pages", segment.space(), segment.number(), from));
    }

    /** Whether a piece is there at its full length. Its bytes are not read. */
    boolean holds(Path path, Piece piece) {
        if (!disk.exists(path)) {
            return false;
        }
        try (DiskFile file = disk.openToRead(path)) {
            return file.size() >= piece.bytes();
        }
    }

    FileOutput write(Path path, LongConsumer progress) {
        return new FileOutput(disk, path, writeBuffer, progress);
    }

    PieceInput read(Path path, Piece piece, LongConsumer progress) {
        return new PieceInput(disk, path, piece, readBuffer, progress);
    }

    static DiskFile openExisting(Disk disk, Path path) {
        if (!disk.exists(path)) {
            throw new DamageException("the backup's file " + path + " is missing");
        }
        return disk.openToRead(path);
    }

    private void writeWhole(Path path, byte[] bytes) {
        if (bytes.length > MAX_DESCRIPTION_BYTES) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED, path + " would take more than " + Sizes.format(MAX_DESCRIPTION_BYTES));
        }
        try (FileOutput out = write(path, _ -> {})) {
            out.write(MemorySegment.ofArray(bytes));
            out.finish();
        }
    }

    private byte[] readWhole(Path path) {
        try (DiskFile file = openExisting(disk, path)) {
            long size = file.size();
            if (size > MAX_DESCRIPTION_BYTES) {
                throw new DamageException(path, MAX_DESCRIPTION_BYTES, "the file is too long");
            }
            byte[] bytes = new byte[(int) size];
            for (int at = 0; at < bytes.length; at += (int) BUFFER_BYTES) {
                int count = Math.min(file.read(at, readBuffer), bytes.length - at);
                MemorySegment.copy(readBuffer, JAVA_BYTE, 0, bytes, at, count);
            }
            return bytes;
        }
    }

    @Override
    public void close() {
        arena.close();
    }
}
