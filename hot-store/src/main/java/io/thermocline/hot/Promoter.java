package io.thermocline.hot;

import io.thermocline.btree.Entries;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.Intent;
import io.thermocline.io.DamageException;
import io.thermocline.io.DiskException;
import java.util.concurrent.atomic.LongAdder;

/**
 * Copies a cold row that was just read into the hot tree, if it is worth its place. The reader does this itself, since
 * it holds the row and it mostly takes a small part of the time that the miss did. It is never needed, so it gives up easily.
 *
 * <p>In a full tier, a row first competes with the others of its hot leaf, as in a set-associative cache. That keeps
 * leaves full, which splitting them would not.
 */
final class Promoter {
    private static final int ATTEMPTS = 3;
    private static final int NO_VICTIM = -1;

    private final HotTier tier;
    private final LongAdder promotions = new LongAdder();
    private final LongAdder displacements = new LongAdder();

    Promoter(HotTier tier) {
        this.tier = tier;
    }

    long promotions() {
        return promotions.sum();
    }

    long displacements() {
        return displacements.sum();
    }

    /** Considers the row that {@code access} has just read from the cold leaf at which it still stands. */
    void offer(TieredStore store, RowAccess access, byte[] key, int heat) {
        if (tier.isPaused()) {
            return;
        }
        ValueBuffer row = access.scratch;
        row.set(access.row.bytes(), 0, access.row.length());
        store.trim(row);
        if (!tier.considersRead(heat, tier.entryBytes(key, row))) {
            return;
        }
        try {
            for (int attempt = 0; attempt < ATTEMPTS && access.cold.isValid(); attempt++) {
                if (settle(store, access, key, heat, attempt)) {
                    return;
                }
            }
        } catch (DiskException e) {
            return; // The row was read, and a disk that takes no writes is no reason to fail that.
        }
    }

    /** Promotes the row or decides against it; or returns false, to be called again. */
    private boolean settle(TieredStore store, RowAccess access, byte[] key, int heat, int attempt) {
        Leaf leaf = access.upper;
        ValueBuffer row = access.scratch;
        if (attempt > 0 || !leaf.isValid()) {
            store.hot.tree().seek(leaf, key, Intent.WRITE);
        }
        if (leaf.found()) {
            return true;
        }
        int entryBytes = tier.entryBytes(key, row);
        int score = Thresholds.score(heat, entryBytes);
        int shortfall = leaf.shortfall(key, row.length());
        int victim = shortfall > 0 && tier.isFull() ? coldest(store, leaf, shortfall, score, false) : NO_VICTIM;
        if (shortfall > 0 && victim == NO_VICTIM) {
            if (tier.isFull() && (!tier.thresholds().deservesRoom(heat, entryBytes) || tier.isOverLimit())) {
                return true;
            }
            int dirty = tier.isFull() && attempt == 0 ? coldest(store, leaf, shortfall, score, true) : NO_VICTIM;
            if (dirty != NO_VICTIM) {
                return !Thresholds.deservesWrite(heat)
                        || !tryDemote(store, access, leaf.scratch().key(dirty));
            }
            store.hot.ensureRoom(leaf, key, row.length(), new ValueBuffer(), attempt);
            tier.wakeDemoterIfNeeded();
            return false;
        }
        return store.putIfUnchanged(leaf, access.cold, key, row, attempt, () -> {
            if (victim != NO_VICTIM) {
                leaf.removeOther(victim);
                displacements.increment();
            }
            promotions.increment();
        });
    }

    /** Makes room at the price of a read and a write. A split would only put that off, and leave two half-empty leaves. */
    private boolean tryDemote(TieredStore store, RowAccess access, byte[] key) {
        try {
            store.demote(access.helper(), key);
        } catch (DamageException e) {
            return false; // The damage is not in this reader's way. The demoter meets it too, and reports it.
        }
        displacements.increment();
        return true;
    }

    /** The coldest dirty or clean entry that would make enough room, if it is colder than the newcomer and than most. */
    private int coldest(TieredStore store, Leaf leaf, int shortfall, int newcomerScore, boolean dirty) {
        Entries entries = leaf.scratch();
        int victim = NO_VICTIM;
        int scoreToBeat = Math.min(newcomerScore, tier.thresholds().admit() + 1);
        int count = leaf.readEntries(entries) ? entries.count() : 0;
        for (int index = 0; index < count && scoreToBeat > 0; index++) {
            if (TieredStore.isDirty(entries.bytes()[entries.valueOffset(index)]) == dirty
                    && leaf.bytesOf(index) >= shortfall) {
                int score = tier.score(store, entries, index);
                if (score < scoreToBeat) {
                    scoreToBeat = score;
                    victim = index;
                }
            }
        }
        return victim;
    }
}
