package io.thermocline.hot;

import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import org.jspecify.annotations.Nullable;

/** One thread's place in a row store, with its scratch space and counters. Reused from call to call. */
public final class RowAccess {
    /** Where {@link RowStore#locate} found the key, or last looked for it. */
    enum Place {
        HOT,
        COLD,
        /** Not in the hot tree, and beyond the cold tree's keys. */
        BEYOND_COLD
    }

    /** In the hot tree, or the only one. */
    final Leaf upper;

    final Leaf cold;
    final ValueBuffer row = new ValueBuffer();
    final ValueBuffer scratch = new ValueBuffer();
    Place place = Place.HOT;

    /** The hash of the key last accessed, so that reading a row and writing it back counts once. */
    long lastHash;

    long[] samples = {};
    int sampleCount;
    private final BufferPool pool;
    private @Nullable RowAccess helper;
    private int random = 0x2545F491;

    private long lookups;
    private long lookupsFromDisk;

    public RowAccess(BufferPool pool) {
        this.pool = pool;
        this.upper = new Leaf(pool);
        this.cold = new Leaf(pool);
    }

    /** The row last read. The caller may overwrite it. */
    public ValueBuffer row() {
        return row;
    }

    /** How many rows were looked up by key. Other threads may read a slightly old number. */
    public long lookups() {
        return lookups;
    }

    /** How many of those lookups read a page. */
    public long lookupsFromDisk() {
        return lookupsFromDisk;
    }

    /** A second place, for work on other rows that must leave this one as it is. */
    RowAccess helper() {
        if (helper == null) {
            helper = new RowAccess(pool);
        }
        return helper;
    }

    long faults() {
        return upper.faults() + cold.faults();
    }

    /** True at random, once in that many calls: a power of two up to 65,536. */
    boolean isOneIn(int calls) {
        random = random * 1_664_525 + 1_013_904_223;
        return (random >>> 16 & (calls - 1)) == 0;
    }

    void countLookup(Heat heat, long faultsBefore) {
        lookups++;
        lookupsFromDisk += countMiss(heat, faultsBefore) ? 1 : 0;
        heat.countRead(this);
    }

    boolean countMiss(Heat heat, long faultsBefore) {
        boolean missed = faults() != faultsBefore;
        if (missed) {
            heat.countMiss();
        }
        return missed;
    }
}
