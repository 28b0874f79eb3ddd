package io.thermocline.hot;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Entries;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Residency;
import io.thermocline.io.DamageException;
import io.thermocline.io.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides how large the hot trees of all tiered stores may be together, and which rows deserve a place in them.
 *
 * <p>The tier may have the frames that are not needed for memory tablespaces, the inner pages of cold trees, and a
 * reserve of cold leaves. That reserve grows with the share of misses that disk tablespaces and short scans suffer.
 *
 * <p>Until the tier is full, every row that is read or written is taken in. After that, rows compete by {@link Thresholds}
 * that are quantiles of the hot rows' scores.
 *
 * <p>Traffic is <i>flat</i> when the tier serves hardly more accesses than any rows of its size would. Differences in heat
 * are then mostly chance, and acting on them costs writes and gains nothing. So only rows that stand out are taken in.
 */
public final class HotTier implements AutoCloseable {
    private static final double MIN_LEAF_RESERVE = 0.025;
    private static final double MAX_PLAIN_SHARE = 0.9;
    /** Traffic is flat while the odds of a hit are less than this many times those of a row being hot. */
    private static final double FLAT_ODDS = 1.5;

    private static final int LEAVES_PER_SURVEY = 32;
    /** A writer that finds the tier over its limit demotes at most this many leaves before it goes on. */
    private static final int MAX_LEAVES_PER_WRITER = 16;

    final BufferPool pool;
    final AccessSampler sampler;
    final Promoter promoter = new Promoter(this);
    private final Demoter demoter = new Demoter(this);
    private final RowTrimmer trimmer;
    private final NavigableMap<Integer, TieredStore> stores = new ConcurrentSkipListMap<>();
    private final LongAdder coldFaults = new LongAdder();

    private final LongAdder unavoidableFaults = new LongAdder();
    private final RecentLeaves scannedLeaves;
    private final RowAccess demotionAccess;
    private final RowAccess surveyAccess;
    private final ReentrantLock surveyLock = new ReentrantLock();
    private final SplittableRandom random = new SplittableRandom(1);
    private Scheduler.@Nullable Handle demotionJob;
    private Scheduler.@Nullable Handle samplingJob;

    private volatile Thresholds thresholds = Thresholds.NONE;
    private volatile double plainShare;
    private volatile boolean paused;
    private long missesAtSurvey;
    private long faultsAtBalance;
    private long coldFaultsAtBalance;

    public HotTier(BufferPool pool, long sketchBytes, RowTrimmer trimmer) {
        this.pool = pool;
        this.trimmer = trimmer;
        this.sampler = new AccessSampler(sketchBytes, frames());
        this.scannedLeaves = new RecentLeaves(frames());
        this.demotionAccess = new RowAccess(pool);
        this.surveyAccess = new RowAccess(pool);
    }

    /** Starts the background jobs, before the tier is shared with other threads. */
    public void start(Scheduler scheduler) {
        demotionJob = scheduler.start("demoter", Duration.ofMillis(200), this::demoteStep);
        samplingJob = scheduler.start("sampler", Duration.ofMillis(50), this::sampleStep);
    }

    /** Makes a store of a {@linkplain Residency#HOT hot} and a {@linkplain Residency#COLD cold} tree. */
    public TieredStore open(int id, BTree hot, BTree cold, byte @Nullable [] coldCeiling) {
        TieredStore store =
                new TieredStore(this, id, new RowTree(hot, trimmer), new RowTree(cold, trimmer), coldCeiling);
        enlist(store);
        return store;
    }

    void enlist(TieredStore store) {
        stores.put(store.id, store);
    }

    @SuppressWarnings("LockNotBeforeTry") // Getting the lock is the wait; nothing is done under it.
    void dismiss(TieredStore store) {
        demoter.dismiss(store);
        // A survey that began before may still be reading it.
        surveyLock.lock();
        surveyLock.unlock();
    }

    /** Stops or resumes the moves that no writer needs. Each makes a page dirty, which a full disk has no room for. */
    public void pause(boolean value) {
        paused = value;
    }

    boolean isPaused() {
        return paused;
    }

    public long promotions() {
        return promoter.promotions();
    }

    public long demotions() {
        return demoter.demotions() + promoter.displacements();
    }

    int score(TieredStore store, Entries entries, int index) {
        int heat = sampler.heat(store.hash(entries.bytes(), entries.keyOffset(index), entries.keyLength(index)));
        int header = trimmer.headerBytes(entries.bytes()[entries.valueOffset(index)]);
        return Thresholds.score(heat, entries.keyLength(index) + entries.valueLength(index) - header);
    }

    /** The size by which a row competes. A passing header must not decide between rows of equal heat. */
    int entryBytes(byte[] key, ValueBuffer row) {
        return key.length + row.length() - trimmer.headerBytes(row.bytes()[0]);
    }

    Thresholds thresholds() {
        return thresholds;
    }

    /** By id. */
    NavigableMap<Integer, TieredStore> stores() {
        return stores;
    }

    private int frames() {
        return pool.frames().capacity();
    }

    /** The width of the band around the target size in which the tier counts as full but not overfull. */
    private int band() {
        return Math.max(2, frames() / 200);
    }

    /** By how many frames the tier is above its target; negative if below. */
    private int excess() {
        return pool.resident(Residency.HOT) - targetFrames();
    }

    /** The size that the tier may have now. */
    public int targetFrames() {
        int frames = frames();
        int shared =
                frames - pool.resident(Residency.VOLATILE) - pool.resident(Residency.PINNED) - pool.residentColdInner();
        int leafReserve = (int) Math.max(Math.max(16, frames * MIN_LEAF_RESERVE), shared * plainShare);
        return Math.max(0, shared - leafReserve);
    }

    /** Demotes rows until the tier fits a pool that has shrunk. It sweeps once over the tier at most. */
    public void shedExcess(Runnable poll) {
        RowAccess access = new RowAccess(pool);
        for (int left = pool.resident(Residency.HOT);
                left > 0 && excess() > 0 && demoter.sweepOneLeaf(access);
                left--) {
            poll.run();
        }
    }

    /** Gives the heat sketch another size, which makes it forget. For one thread at a time. */
    public void resizeSketch(long bytes) {
        if (sampler.resize(bytes, frames())) {
            thresholds = Thresholds.NONE;
        }
    }

    boolean isFull() {
        return excess() > -2 * band();
    }

    boolean isOverLimit() {
        return excess() > 2 * band();
    }

    boolean admitsWrite(int heat, int entryBytes) {
        return !isFull() || (Thresholds.deservesWrite(heat) && thresholds.deservesRoom(heat, entryBytes));
    }

    boolean considersRead(int heat, int entryBytes) {
        return !isFull() || thresholds.deservesPlace(heat, entryBytes);
    }

    void countColdFaults(long faults) {
        if (faults > 0) {
            coldFaults.add(faults);
        }
    }

    /** Notes that a scan's first leaf was read. That speaks for a larger reserve only if the leaf was here lately. */
    void countScanMiss(long leafHash) {
        if (!scannedLeaves.add(leafHash)) {
            unavoidableFaults.increment();
        }
    }

    void wakeDemoterIfNeeded() {
        if (demotionJob != null && excess() > 0) {
            demotionJob.wake();
        }
    }

    /** Called by a writer whose row may have added a page. Writers that outrun demotion are made to share in it. */
    void afterGrowth(RowAccess access) {
        wakeDemoterIfNeeded();
        try {
            for (int i = 0; i < MAX_LEAVES_PER_WRITER && isOverLimit(); i++) {
                demoter.sweepOneLeaf(access);
            }
        } catch (DamageException e) {
            return; // The damage is not in this writer's way. The background job meets it too, and reports it.
        }
    }

    private boolean demoteStep() {
        return !paused
                && pool.resident(Residency.HOT) > 0
                && excess() > -band()
                && demoter.sweepOneLeaf(demotionAccess);
    }

    private boolean sampleStep() {
        sampler.drain();
        balance();
        if (isFull() && sampler.misses() - missesAtSurvey > frames() / 8) {
            missesAtSurvey = sampler.misses();
            survey();
        }
        return false;
    }

    /** Shares the pool in proportion to misses, which is the best split when accesses follow a power law. */
    private void balance() {
        long faults = pool.pointFaults() - unavoidableFaults.sum() - faultsAtBalance;
        if (faults > frames() / 8) {
            long tierFaults = coldFaults.sum() - coldFaultsAtBalance;
            faultsAtBalance += faults;
            coldFaultsAtBalance += tierFaults;
            double share = Math.clamp(1 - (double) tierFaults / faults, 0, MAX_PLAIN_SHARE);
            double previous = plainShare;
            plainShare = previous + (share - previous) / 8;
        }
    }

    /** Sets the thresholds from some hot leaves picked at random. */
    void survey() {
        if (!surveyLock.tryLock()) {
            return;
        }
        try {
            List<TieredStore> all = stores.values().stream()
                    .filter(store -> store.hotPages() > 0)
                    .toList();
            long[] ends = all.stream().mapToLong(TieredStore::hotPages).toArray();
            for (int i = 1; i < ends.length; i++) {
                ends[i] += ends[i - 1];
            }
            long pages = ends.length == 0 ? 0 : ends[ends.length - 1];
            List<int[]> leaves = new ArrayList<>();
            Entries entries = surveyAccess.upper.scratch();
            for (int leaf = 0; leaf < LEAVES_PER_SURVEY && pages > 0; leaf++) {
                int found = Arrays.binarySearch(ends, random.nextLong(pages) + 1);
                TieredStore store = all.get(found < 0 ? ~found : found);
                store.hot.tree().readAnyLeaf(surveyAccess.upper, random, entries);
                int[] scores = new int[entries.count()];
                Arrays.setAll(scores, index -> score(store, entries, index));
                leaves.add(scores);
            }
            thresholds = Thresholds.of(leaves, isFlat(pages));
        } finally {
            surveyLock.unlock();
        }
    }

    private boolean isFlat(long hotPages) {
        long coldPages = stores.values().stream()
                .mapToLong(store -> store.cold.tree().pages())
                .sum();
        double missShare = sampler.missShare();
        return coldPages > hotPages && (1 - missShare) * (coldPages - hotPages) < FLAT_ODDS * missShare * hotPages;
    }

    /** Stops the background jobs. */
    public void stop() {
        Stream.of(demotionJob, samplingJob).filter(Objects::nonNull).forEach(Scheduler.Handle::close);
    }

    @Override
    public void close() {
        stop();
        sampler.close();
    }
}
