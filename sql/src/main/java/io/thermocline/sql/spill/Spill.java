package io.thermocline.sql.spill;

import io.thermocline.io.Disk;
import io.thermocline.io.DiskException;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Storage;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** A database's work memory and temporary files. */
public final class Spill implements AutoCloseable {
    /** What any operator gets, in blocks: enough to split or merge sixteen ways. */
    private static final int GUARANTEED_BLOCKS = 16;

    private static final int BLOCKS_IN_WORK_MEMORY = 128;
    private static final int MAX_BLOCK_BYTES = 64 << 10;

    /** The unit of reading and writing; a power of two. */
    final int blockBytes;

    final long guaranteedBytes;
    private final Disk disk;
    private final Path directory;
    private final LongSupplier workBytes;
    private final AtomicLong lent = new AtomicLong();
    private final AtomicLong fileNumbers = new AtomicLong();
    private final Set<BlockFile> files = ConcurrentHashMap.newKeySet();
    /** Direct I/O needs aligned native memory. It is held only during a call, so there is one for each such thread. */
    private final Queue<MemorySegment> idleBuffers = new ConcurrentLinkedQueue<>();

    /** Lends the work memory of the storage's budget, which has some only if {@link #withWorkMemory} made it. */
    public Spill(Storage storage) {
        this(
                storage.disk(),
                storage.temporaryDirectory(),
                () -> storage.budget().workBytes(),
                GUARANTEED_BLOCKS);
    }

    Spill(Disk disk, Path directory, LongSupplier workBytes, int guaranteedBlocks) {
        this.disk = disk;
        this.directory = directory;
        this.workBytes = workBytes;
        this.blockBytes = Integer.highestOneBit(
                Math.clamp(workBytes.getAsLong() / BLOCKS_IN_WORK_MEMORY, Disk.BLOCK_BYTES, MAX_BLOCK_BYTES));
        this.guaranteedBytes = (long) guaranteedBlocks * blockBytes;
    }

    /** The budget to open a database with for SQL. Work memory lives on the heap, and gets an eighth of it at most. */
    public static Budget withWorkMemory(Budget budget) {
        return budget.withWorkMemory(Runtime.getRuntime().maxMemory() / 8);
    }

    /** The work memory that statements hold now. */
    public long lentBytes() {
        return lent.get();
    }

    /**
     * Lends to a borrower who would then hold {@code total}, if half as much again is left. So the first takes two
     * thirds at most, and the operators above it in the plan still find some.
     */
    boolean tryLend(long bytes, long total) {
        for (long before = lent.get(); workBytes.getAsLong() - before - bytes >= total / 2; before = lent.get()) {
            if (lent.compareAndSet(before, before + bytes)) {
                return true;
            }
        }
        return false;
    }

    void lend(long bytes) {
        lent.addAndGet(bytes);
    }

    void takeBack(long bytes) {
        lent.addAndGet(-bytes);
    }

    MemorySegment takeBuffer() {
        MemorySegment idle = idleBuffers.poll();
        return idle != null ? idle : Arena.ofAuto().allocate(blockBytes, Disk.BLOCK_BYTES);
    }

    void returnBuffer(MemorySegment buffer) {
        idleBuffers.add(buffer);
    }

    BlockFile createFile() {
        if (!disk.exists(directory)) {
            disk.createDirectories(directory);
        }
        BlockFile file = new BlockFile(this, disk.create(directory.resolve(fileNumbers.incrementAndGet() + ".tmp")));
        files.add(file);
        return file;
    }

    void delete(BlockFile file) {
        if (files.remove(file)) {
            try {
                file.close();
                disk.delete(file.path());
            } catch (DiskException e) {
                return; // The statement's outcome does not depend on it, and the next opening empties the folder.
            }
        }
    }

    /** Deletes the files of statements that were never closed. None may be running. */
    @Override
    public void close() {
        files.forEach(this::delete);
        idleBuffers.clear();
    }
}
