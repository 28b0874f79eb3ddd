package io.thermocline.hot;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Intent;
import io.thermocline.swizzling.Gate;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A hot tree over a cold one. A key's row is its hot entry if it has one, and otherwise its cold entry. A hot entry is
 * <i>clean</i>, a copy of the cold one, or <i>dirty</i>. A deleted row is a dirty entry like any other until no
 * snapshot needs it.
 *
 * <p>Readers look at the hot tree first. That is enough, because a cold entry is only ever written with what is the
 * key's row at that instant: a reader that missed the hot tree finds a version from then or later, wherever the row
 * has moved meanwhile.
 *
 * <p>A writer who has seen the key in both trees latches the leaf that it changes, and then validates the other. Of
 * two who cross, say a promotion and an update of the cold entry, at least one sees the other's latch and starts over.
 * Demotion and removal change both leaves, under both latches.
 */
public final class TieredStore implements RowStore {
    private static final int DIRTY = RESERVED_BIT;

    final int id;
    final RowTree hot;
    final RowTree cold;
    /** Shared by those who demote its rows. */
    final ReadWriteLock sweeps = new ReentrantReadWriteLock();

    private final HotTier tier;
    private final Gate gate;
    private final BufferPool pool;

    private final Heat heat = new Heat();

    /** No cold key is greater, so appends need not look there. Raised before a greater one goes in. */
    private final AtomicReference<byte @Nullable []> coldCeiling;

    TieredStore(HotTier tier, int id, RowTree hot, RowTree cold, byte @Nullable [] coldCeiling) {
        this.tier = tier;
        this.pool = tier.pool;
        this.gate = pool.gate();
        this.id = id;
        this.hot = hot;
        this.cold = cold;
        this.coldCeiling = new AtomicReference<>(coldCeiling);
    }

    static boolean isDirty(byte firstByte) {
        return (firstByte & DIRTY) != 0;
    }

    long hash(byte[] bytes, int offset, int length) {
        return HeatSketch.hash(id, bytes, offset, length);
    }

    void countScanMiss(byte[] lowerFence) {
        tier.countScanMiss(hash(lowerFence, 0, lowerFence.length));
    }

    boolean coldMayHold(byte[] key) {
        byte[] ceiling = coldCeiling.get();
        return ceiling != null && Arrays.compareUnsigned(key, ceiling) <= 0;
    }

    @Override
    public boolean read(RowAccess access, byte[] key) {
        long faults = access.faults();
        boolean found = hot.find(access.upper, key, Intent.READ, access.row);
        if (found) {
            tier.sampler.sampleHit(access, this, key, false);
        } else if (coldMayHold(key) && findCold(access, key, Intent.READ, access.row)) {
            found = true;
            access.lastHash = hash(key, 0, key.length);
            tier.promoter.offer(this, access, key, tier.sampler.countMiss(access.lastHash));
        }
        access.countLookup(heat, faults);
        return found;
    }

    @Override
    public boolean locate(RowAccess access, byte[] key) {
        if (hot.find(access.upper, key, Intent.WRITE, access.row)) {
            access.place = RowAccess.Place.HOT;
            return true;
        }
        access.place = coldMayHold(key) ? RowAccess.Place.COLD : RowAccess.Place.BEYOND_COLD;
        long faults = access.faults();
        boolean found = access.place == RowAccess.Place.COLD && findCold(access, key, Intent.WRITE, access.row);
        access.countMiss(heat, faults);
        return found;
    }

    /** Reads no cold page. The new row will be a hot one, which hides any other. */
    @Override
    public boolean locateBlindly(RowAccess access, byte[] key) {
        boolean found = hot.find(access.upper, key, Intent.WRITE, access.row);
        access.place = found ? RowAccess.Place.HOT : RowAccess.Place.BEYOND_COLD;
        return found;
    }

    @Override
    public void touch(RowAccess access, byte[] key) {
        if (access.place == RowAccess.Place.HOT) {
            tier.sampler.sampleHit(access, this, key, true);
        } else if (access.place == RowAccess.Place.COLD && access.cold.found()) {
            long hash = hash(key, 0, key.length);
            if (hash != access.lastHash) {
                access.lastHash = hash;
                tier.sampler.countMiss(hash);
            }
        }
    }

    private boolean findCold(RowAccess access, byte[] key, Intent intent, ValueBuffer row) {
        long faults = access.cold.faults();
        boolean found = cold.find(access.cold, key, intent, row);
        tier.countColdFaults(access.cold.faults() - faults);
        return found;
    }

    @Override
    public boolean tryPut(RowAccess access, byte[] key, ValueBuffer row, int attempt, Runnable alongside) {
        boolean sawCold = access.place == RowAccess.Place.COLD;
        if (sawCold
                && access.cold.found()
                && !tier.admitsWrite(tier.sampler.heat(hash(key, 0, key.length)), tier.entryBytes(key, row))) {
            // In the hot tree it would soon cost the same page write, and a read of this leaf before that.
            row.bytes()[0] &= (byte) ~DIRTY;
            return cold.ensureRoom(access.cold, key, row.length(), access.scratch, attempt)
                    && putIfUnchanged(access.cold, access.upper, key, row, attempt, alongside);
        }
        if (!hot.ensureRoom(access.upper, key, row.length(), access.scratch, attempt)) {
            tier.afterGrowth(access);
            return false;
        }
        row.bytes()[0] |= (byte) DIRTY;
        return putIfUnchanged(access.upper, sawCold ? access.cold : null, key, row, attempt, alongside);
    }

    /** Puts a row in one leaf, provided that it and the leaf of the other tree are both as they were sought. */
    boolean putIfUnchanged(Leaf leaf, @Nullable Leaf other, byte[] key, ValueBuffer row, int attempt, Runnable first) {
        int ticket = gate.enter();
        try {
            if (leaf.tryChange()) {
                try {
                    if (other == null || other.isValid()) {
                        first.run();
                        leaf.put(key, row.bytes(), row.length());
                        return true;
                    }
                } finally {
                    leaf.unlatch();
                }
            }
        } finally {
            gate.leave(ticket);
        }
        pool.backOff(attempt);
        return false;
    }

    @Override
    public boolean tryRemove(RowAccess access, byte[] key, int attempt, Runnable alongside) {
        boolean inHot = access.place == RowAccess.Place.HOT;
        boolean inCold = !inHot || (coldMayHold(key) && findCold(access, key, Intent.WRITE, access.scratch));
        Runnable removal = () -> {
            if (inCold) {
                access.cold.remove();
            }
            if (inHot) {
                access.upper.remove();
            }
            alongside.run();
        };
        if (!(inCold ? changeBoth(access, attempt, removal) : hot.tree().change(access.upper, attempt, removal))) {
            return false;
        }
        if (inCold) {
            cold.tidy(access.cold, key);
        }
        hot.tidy(access.upper, key);
        return true;
    }

    /** Takes a key out of the hot tree, writing its row to the cold one if it is dirty. */
    void demote(RowAccess access, byte[] key) {
        ValueBuffer row = access.row;
        for (int attempt = 0; hot.find(access.upper, key, Intent.WRITE, row); attempt++) {
            if (!isDirty(row.bytes()[0])) {
                if (hot.tree().change(access.upper, attempt, access.upper::remove)) {
                    return;
                }
                continue;
            }
            row.bytes()[0] &= (byte) ~DIRTY;
            trim(row);
            findCold(access, key, Intent.WRITE, access.scratch);
            if (cold.ensureRoom(access.cold, key, row.length(), access.scratch, attempt)
                    && changeBoth(access, attempt, () -> {
                        raiseCeiling(key);
                        access.cold.put(key, row.bytes(), row.length());
                        access.upper.remove();
                    })) {
                return;
            }
        }
    }

    void trim(ValueBuffer row) {
        if (hot.trimmer().mayTrim(row.bytes()[0])) {
            row.drop(hot.trimmer().trim(row.bytes()));
        }
    }

    private void raiseCeiling(byte[] key) {
        coldCeiling.updateAndGet(
                ceiling -> ceiling == null || Arrays.compareUnsigned(key, ceiling) > 0 ? key : ceiling);
    }

    private boolean changeBoth(RowAccess access, int attempt, Runnable change) {
        int ticket = gate.enter();
        try {
            if (access.upper.tryChange()) {
                try {
                    if (access.cold.tryChange()) {
                        try {
                            change.run();
                            return true;
                        } finally {
                            access.cold.unlatch();
                        }
                    }
                } finally {
                    access.upper.unlatch();
                }
            }
        } finally {
            gate.leave(ticket);
        }
        pool.backOff(attempt);
        return false;
    }

    @Override
    public RowCursor scan(RowAccess access, byte @Nullable [] from, byte @Nullable [] to, boolean descending) {
        return new RowCursor(access.upper, hot.tree(), this, from, to, descending);
    }

    /** A row that is in both trees is picked only through the cold one, so that it counts once. */
    @Override
    public @Nullable Pick pick(RowAccess access, RandomGenerator random) {
        long hotPages = hotPages();
        if (random.nextDouble() * (hotPages + cold.tree().pages()) < hotPages) {
            Pick pick = hot.pick(access, random);
            boolean inBoth = pick != null
                    && coldMayHold(pick.key())
                    && cold.find(access.cold, pick.key(), Intent.SCAN, access.scratch);
            return inBoth ? null : pick;
        }
        Pick pick = cold.pick(access, random);
        if (pick != null && hot.find(access.upper, pick.key(), Intent.SCAN, access.scratch)) {
            access.row.set(access.scratch.bytes(), 0, access.scratch.length());
        }
        return pick;
    }

    @Override
    public Heat heat() {
        return heat;
    }

    @Override
    public List<BTree> trees() {
        return List.of(hot.tree(), cold.tree());
    }

    @Override
    public void suspend() {
        tier.dismiss(this);
    }

    @Override
    public void resume() {
        tier.enlist(this);
    }

    @Override
    public void abandon() {
        tier.dismiss(this);
        trees().forEach(BTree::abandon);
    }

    @Override
    public RowStoreState state() {
        return new RowStoreState(hot.tree().state(), cold.tree().state(), coldCeiling.get());
    }

    @Override
    public long hotPages() {
        return hot.tree().pages();
    }
}
