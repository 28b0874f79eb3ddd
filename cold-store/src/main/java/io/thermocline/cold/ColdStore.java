package io.thermocline.cold;

import io.thermocline.io.Disk;
import io.thermocline.io.Scheduler;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps page images in append-only segment files, and publishes them checkpoint by checkpoint. */
public final class ColdStore implements PageStore, AutoCloseable {
    /**
     * The store's use of the disk.
     *
     * @param liveBytes the newest image of every written page, with its header
     * @param fileBytes all segments
     * @param reclaimableBytes the segments that hold no live page, and wait for a checkpoint
     */
    public record Space(long liveBytes, long fileBytes, long reclaimableBytes) {}

    /**
     * The store's I/O since it opened. Reads are calls to the device.
     *
     * @param directoryReads of directory chunks and segment headers
     */
    public record Counters(long pageReads, long cleanerReads, long bytesRead, long bytesWritten, long directoryReads) {}

    /** The jobs are woken when there is work, so this period is only a safety net. */
    private static final Duration IDLE = Duration.ofMillis(200);

    private final StateLock lock = new StateLock();
    private final Traffic traffic = new Traffic();
    private final Arena arena;
    private final ControlStore control;
    private final SpaceBudget budget;
    private final SegmentFiles files;
    private final ScratchFile scratch;
    private final Directory directory;
    private final Allocator allocator;
    private final Staging staging;
    private final PageWriter writer;
    private final PageReader reader;
    private final Cleaner cleaner;
    private final Overflow overflow;
    private final Publisher publisher;
    private final SpaceAdmin admin;
    private final Pinner pinner;
    private final Scheduler.Handle cleanerJob;
    private final Scheduler.Handle writerJob;
    private volatile boolean cleanerPaused;

    /** As the other {@code open}, for a database of which there is no copy. */
    public static ColdStore open(
            Disk disk,
            Path directory,
            ControlStore control,
            UUID databaseId,
            ColdStoreOptions options,
            Scheduler scheduler) {
        return open(disk, directory, control, databaseId, _ -> false, options, scheduler);
    }

    /**
     * Opens the store at its last checkpoint, and deletes the segments which that does not name. The control store stays
     * the caller's to close.
     *
     * @param directory lies directly in the database's
     * @param holdsThisDatabase whether some other directory holds a database with this id
     */
    @SuppressWarnings("MustBeClosedChecker") // The store owns the arena.
    public static ColdStore open(
            Disk disk,
            Path directory,
            ControlStore control,
            UUID databaseId,
            Predicate<Path> holdsThisDatabase,
            ColdStoreOptions options,
            Scheduler scheduler) {
        Arena arena = Arena.ofShared();
        try {
            return new ColdStore(disk, directory, control, databaseId, holdsThisDatabase, options, scheduler, arena);
        } catch (RuntimeException e) {
            arena.close();
            throw e;
        }
    }

    private ColdStore(
            Disk disk,
            Path path,
            ControlStore control,
            UUID databaseId,
            Predicate<Path> holdsThisDatabase,
            ColdStoreOptions options,
            Scheduler scheduler,
            Arena arena) {
        this.arena = arena;
        this.control = control;
        var plan = MemoryPlan.of(options);
        var frames = new Buffers(arena, Disk.BLOCK_BYTES, plan.frames());
        var readBuffers = new Buffers(arena, MemoryPlan.READ_BUFFER_BYTES, plan.readBuffers());
        var output = arena.allocate(plan.bufferBytes(), Disk.BLOCK_BYTES);
        var spaces = new Spaces();
        var placements = new Placements(control, path);

        budget = new SpaceBudget(options.segmentBytes(), plan.bufferBytes());
        var segments = new SegmentTable(spaces, budget, placements, options.segmentBytes());
        files = new SegmentFiles(disk, path, databaseId, lock, traffic);
        scratch = new ScratchFile(disk, path, traffic);
        var cache = new ChunkCache(lock, control, scratch, frames, traffic);
        directory = new Directory(spaces, segments, cache, new OldEntries(lock, scratch, arena, plan.oldEntries()));
        allocator = new Allocator(spaces, directory);
        staging = new Staging(arena, plan);
        var folders = new Folders(disk, placements, databaseId, holdsThisDatabase);
        var spaceFiles = new SpaceFiles(disk, databaseId, lock, spaces, segments, placements, folders);
        overflow = new Overflow(spaceFiles, options.segmentBytes());
        writer = new PageWriter(lock, staging, directory, segments, files, placements, overflow, output);
        reader = new PageReader(lock, staging, directory, segments, files, readBuffers, traffic);
        cleaner = new Cleaner(lock, budget, directory, segments, files, writer, traffic, arena, plan.bufferBytes());
        publisher = new Publisher(lock, spaces, directory, segments, files, control, databaseId, traffic);

        admin = new SpaceAdmin(spaceFiles, files, writer, cleaner);
        pinner = new Pinner(spaceFiles, control, directory, files, cleaner);

        long checkpoint =
                new Restart(disk, path, control, databaseId).run(spaces, segments, allocator, placements.spaces());
        admin.restart();
        directory.advanceTo(checkpoint, budget::judge);
        scratch.deleteLeftover();
        refillNumbers();
        cleanerJob = scheduler.start("cleaner", IDLE, this::cleanerStep);
        writerJob = scheduler.start("page-writer", IDLE, this::writerStep);
    }

    @Override
    public long allocate(int space) {
        long pageId;
        boolean wantsRefill;
        try (var _ = lock.hold()) {
            lock.checkOpen();
            pageId = allocator.allocate(space);
            wantsRefill = allocator.wantsRefill(space);
        }
        wakeWriterIf(wantsRefill);
        return pageId;
    }

    @Override
    public boolean tryStage(long pageId, long epoch, Lifetime lifetime, byte[] image, int length) {
        if (length < 0 || length > Math.min(MAX_IMAGE_BYTES, image.length)) {
            throw new IllegalArgumentException("an image cannot be " + length + " bytes long");
        }
        MemorySegment bytes = MemorySegment.ofArray(image).asSlice(0, length);
        boolean sealed;
        try (var _ = lock.hold()) {
            checkChange(epoch);
            if (staging.isFull()) {
                return false;
            }
            allocator.markStaged(pageId);
            staging.filling().addImage(pageId, epoch, Segment.Kind.of(lifetime), bytes, Location.NONE);
            sealed = staging.sealIfFull();
        }
        wakeWriterIf(sealed);
        return true;
    }

    /**
     * {@inheritDoc}
     *
     * <p>A free that would need I/O waits among the staged images. So a caller that frees very many pages should {@link
     * #flush} whenever the store {@link #isFull}.
     */
    @Override
    public void free(long pageId, long epoch) {
        boolean sealed = false;
        try (var _ = lock.hold()) {
            checkChange(epoch);
            if (!allocator.free(pageId)) {
                return;
            }
            if (staging.newest(pageId) == null && directory.isLoaded(pageId) && !directory.needsSpill()) {
                directory.set(pageId, Location.NONE, epoch);
            } else {
                staging.filling().addRemoval(pageId, epoch);
                sealed = staging.sealIfFull();
            }
        }
        wakeWriterIf(sealed);
        wakeCleanerIfWanted();
    }

    private void checkChange(long epoch) {
        lock.checkOpen();
        if (epoch > directory.published() + 2) {
            throw new IllegalArgumentException(
                    "epoch " + epoch + " has begun while the last checkpoint is " + directory.published());
        }
    }

    @Override
    public boolean isFull() {
        try (var _ = lock.hold()) {
            return staging.isFull();
        }
    }

    @Override
    public void flush() {
        lock.checkOpen();
        writer.flush();
        refillNumbers();
        wakeCleanerIfWanted();
    }

    @Override
    public boolean tryStretch() {
        try (var _ = lock.hold()) {
            return staging.tryStretch();
        }
    }

    /** The images that wait in the write buffer. */
    public long stagedBytes() {
        try (var _ = lock.hold()) {
            return staging.bytes();
        }
    }

    private boolean cleanerStep() {
        if (cleanerPaused) {
            return false;
        }
        overflow.probe(writer);
        return cleaner.step() || cleaner.step(overflow::nextToBringBack);
    }

    private boolean writerStep() {
        boolean wrote = writer.writeSealed();
        refillNumbers();
        wakeCleanerIfWanted();
        return wrote;
    }

    private void refillNumbers() {
        try (var _ = lock.enter()) {
            allocator.refill();
        }
    }

    private void wakeWriterIf(boolean hasWork) {
        if (hasWork) {
            writerJob.wake();
        }
    }

    private void wakeCleanerIfWanted() {
        if (budget.wantsCleaning()) {
            cleanerJob.wake();
        }
    }

    @Override
    public int read(long pageId, MemorySegment target, long offset) {
        return reader.read(pageId, target, offset);
    }

    /** The number of the last published checkpoint, or 0. The first epoch after opening is one more. */
    public long checkpointNumber() {
        return directory.published();
    }

    /** The record that came with the last published checkpoint, read anew from the control store. */
    public byte @Nullable [] checkpointRecord() {
        lock.checkOpen();
        return checkpointNumber() == 0 ? null : ControlKey.require(control, ControlKey.RECORD);
    }

    /**
     * Makes the changes up to {@code epoch} durable, together with {@code record}, and deletes the segments that are no
     * longer needed. All those changes must have been handed in; those of the next epoch may keep arriving.
     *
     * <p>After a failure, a restart finds this checkpoint or the last, and the call may be repeated. If a segment's sync
     * has failed, though, it fails until the store is reopened.
     */
    public void publish(long epoch, byte[] record) {
        try (var _ = cleaner.exclude()) {
            lock.checkOpen();
            if (epoch != checkpointNumber() + 1) {
                throw new IllegalArgumentException("checkpoint " + epoch + " cannot follow " + checkpointNumber());
            }
            writer.flush();
            publisher.publish(epoch, record);
        }
        wakeCleanerIfWanted();
        // Deleting takes longer than all the rest, so the cleaner does not wait for it.
        files.deleteRetired();
    }

    /**
     * Pins the last checkpoint, of which there must be one. Made in order to an empty control store, the changes that
     * {@code copy} receives give that checkpoint; see {@link StoreImport}.
     */
    public PinnedCheckpoint pin(ControlStore.Changes copy) {
        return pinner.pin(copy);
    }

    public SpaceAdmin admin() {
        return admin;
    }

    /** Leaves out the spaces that are away. */
    public Space space() {
        try (var _ = lock.hold()) {
            return budget.totals();
        }
    }

    /** Whether a checkpoint would give back enough space to be worth making. */
    public boolean wantsCheckpoint() {
        return budget.wantsCheckpoint();
    }

    /**
     * Whether writers must stop and help: by calling {@link #clean}, and making a checkpoint whenever that returns false.
     * Doing so always ends it.
     */
    public boolean isOverBudget() {
        return budget.isOverBudget();
    }

    /**
     * Does one step of cleaning, and returns false if none is called for.
     *
     * @throws DamageException once for a segment whose live pages cannot be read, which is then left alone
     */
    public boolean clean() {
        return cleaner.step();
    }

    /** Stops or resumes cleaning in the background. It takes room before it gives any, which a full disk cannot spare. */
    public void pauseCleaner(boolean paused) {
        cleanerPaused = paused;
    }

    /**
     * Moves the pages out of the emptiest segment, however little garbage there is in all, for a checkpoint to delete it.
     * Returns false if none is within both limits.
     */
    public boolean compact(long maxLiveBytes, double maxLiveShare) {
        return cleaner.compact(maxLiveBytes, maxLiveShare);
    }

    /** Whether none of a space's locations took its last write, so that its pages go to its standard directory. */
    public boolean isOverflowing(int space) {
        return overflow.isActive(space);
    }

    /** Tries the locations that have refused writes again. Returns why the space still overflows, or null. */
    public @Nullable String probeLocations(int space) {
        overflow.probe(writer);
        return overflow.reason(space);
    }

    public Counters counters() {
        return new Counters(
                traffic.pageReads.sum(),
                traffic.cleanerReads.sum(),
                traffic.bytesRead.sum(),
                traffic.bytesWritten.sum(),
                traffic.directoryReads.sum());
    }

    /** Stops the jobs and waits for calls in progress. Writes nothing: what is not published is lost. */
    @Override
    public void close() {
        writerJob.close();
        cleanerJob.close();
        try (var _ = cleaner.exclude();
                var _ = writer.exclude()) {
            if (lock.close()) {
                arena.close();
                files.close();
                scratch.close();
            }
        }
    }
}
