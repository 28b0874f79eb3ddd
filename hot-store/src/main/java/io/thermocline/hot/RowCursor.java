package io.thermocline.hot;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Entries;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.ValueBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Walks a range of a row store. It works on copies of leaves and holds nothing between calls, so it may be abandoned.
 * It neither heats nor promotes rows, but its first leaf may stay in the pool: most scans end there.
 *
 * <p>Over two trees it moves in <i>windows</i>: the keys that the current hot leaf and the current cold leaf both
 * cover. The cold leaf is always copied after the hot one, as in a lookup, and so is copied again whenever the hot one
 * is replaced. Otherwise a row demoted in between would be in neither copy.
 */
public final class RowCursor {
    private static final int MAX_READ_AHEAD = 32;

    /** The copy of a leaf, and the part of it that is still to be returned. */
    private final class Side {
        final Entries entries = new Entries();
        int low;
        int high;
        int leavesRead;
        boolean fromDisk;

        void load(BTree tree) {
            // A short scan should not pay for pages that it never reaches.
            int readAhead = Math.min(Integer.highestOneBit(leavesRead), MAX_READ_AHEAD);
            long faults = leaf.faults();
            if (descending) {
                tree.readLastLeaf(leaf, from, to, readAhead, entries);
            } else {
                tree.readFirstLeaf(leaf, from, to, readAhead, entries);
            }
            // A leaf that was read ahead costs no fault here, but it follows one that did.
            fromDisk = leaf.faults() != faults || (fromDisk && leaf.wasUnswizzled());
            leavesRead++;
        }

        void restrictTo(byte[] start, byte @Nullable [] end) {
            low = entries.countBelow(start);
            high = end == null ? entries.count() : entries.countBelow(end);
        }

        boolean hasNext() {
            return low < high;
        }

        int peek() {
            return descending ? high - 1 : low;
        }

        int take() {
            return descending ? --high : low++;
        }

        /** Whether the leaf reaches into what is left of the range. */
        boolean isCurrent() {
            return leavesRead > 0
                    && (descending ? isBelow(entries.lowerFence(), to) : isBelow(from, entries.upperFence()));
        }
    }

    private final Leaf leaf;
    private final BTree upperTree;
    private final @Nullable TieredStore tiered;
    private final boolean descending;
    private final Side upper = new Side();
    private final Side cold = new Side();

    /** What is left of the range beyond the current window. */
    private byte[] from;

    private byte @Nullable [] to;
    private boolean exhausted;
    private Side current = upper;
    private int index;

    RowCursor(
            Leaf leaf,
            BTree upperTree,
            @Nullable TieredStore tiered,
            byte @Nullable [] from,
            byte @Nullable [] to,
            boolean descending) {
        this.leaf = leaf;
        this.upperTree = upperTree;
        this.tiered = tiered;
        this.from = from == null ? new byte[0] : from;
        this.to = to;
        this.descending = descending;
    }

    /** Moves to the next row, if there is one. After a failure it may be called again. */
    public boolean next() {
        while (!upper.hasNext() && !cold.hasNext()) {
            if (exhausted || !isBelow(from, to)) {
                return false;
            }
            openWindow();
        }
        int order = !cold.hasNext() ? -1 : !upper.hasNext() ? 1 : compareNext();
        if (order == 0) {
            cold.take();
        }
        current = order <= 0 ? upper : cold;
        index = current.take();
        return true;
    }

    public byte[] key() {
        return current.entries.key(index);
    }

    public void readRow(ValueBuffer row) {
        current.entries.readValue(index, row);
    }

    /** Whether the current row's leaf had to be read from disk. */
    public boolean isFromDisk() {
        return current.fromDisk;
    }

    private int compareNext() {
        int order = upper.entries.compareKey(upper.peek(), cold.entries, cold.peek());
        return descending ? -order : order;
    }

    private void openWindow() {
        if (!upper.isCurrent()) {
            upper.load(upperTree);
        }
        if (tiered != null && tiered.coldMayHold(from)) {
            cold.load(tiered.cold.tree());
            if (cold.leavesRead == 1 && cold.fromDisk) {
                tiered.countScanMiss(cold.entries.lowerFence());
            }
        } else {
            cold.entries.clear();
        }
        byte[] start = from;
        byte[] end = to;
        if (descending) {
            start = greater(from, greater(upper.entries.lowerFence(), cold.entries.lowerFence()));
            to = start;
        } else {
            end = lesser(to, lesser(upper.entries.upperFence(), cold.entries.upperFence()));
            exhausted = end == null;
            from = end == null ? from : end;
        }
        upper.restrictTo(start, end);
        cold.restrictTo(start, end);
    }

    private static boolean isBelow(byte[] key, byte @Nullable [] bound) {
        return bound == null || Arrays.compareUnsigned(key, bound) < 0;
    }

    private static byte[] greater(byte[] one, byte[] other) {
        return isBelow(one, other) ? other : one;
    }

    private static byte @Nullable [] lesser(byte @Nullable [] one, byte @Nullable [] other) {
        return one != null && isBelow(one, other) ? one : other;
    }
}
