package io.thermocline.btree;

import io.thermocline.buffer.Anchor;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Intent;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import io.thermocline.swizzling.Swip;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Gives pages back: spreads the entries of some neighbouring nodes over one node fewer. With two that is the textbook
 * merge; with more it recovers space from leaves that are each still well over half full.
 *
 * <p>Merging is never needed for correctness, so it gives up under contention.
 */
final class Merger {
    private static final int CAPACITY = Node.SIZE - Node.HEADER_BYTES;
    private static final int UNDERFULL_BYTES = CAPACITY / 3;
    /** Leaves room, so that the next insert does not undo the merge. */
    private static final int MERGED_BYTES = CAPACITY * 92 / 100;

    private static final int ATTEMPTS = 4;

    private enum Outcome {
        MERGED,
        IMPOSSIBLE,
        CONTENDED
    }

    private final BTree tree;
    private final BufferPool pool;
    private final Frames frames;
    private final Latches latches;
    private final Leaf visit;

    Merger(BTree tree, Leaf visit) {
        this.tree = tree;
        this.pool = tree.pool;
        this.frames = pool.frames();
        this.latches = pool.latches();
        this.visit = visit;
    }

    static boolean isUnderfull(Node node) {
        return node.usedBytes() < UNDERFULL_BYTES;
    }

    /** Merges up to {@code width} leaves that end at the key's, then whatever that leaves underfull above them. */
    void merge(byte[] key, int width) {
        pool.flushIfFull();
        // An empty leaf has no removal left to bring a merge back to it, so this goes on until none is left here.
        while (mergeUpwards(key, width)) {
            tree.descend(visit, key, 0, Intent.RESHAPE);
            if (visit.missing || visit.node().count() > 0) {
                return;
            }
        }
    }

    /** Returns whether a page was freed below the root. */
    private boolean mergeUpwards(byte[] key, int width) {
        boolean merged = false;
        for (int level = 0; ; level++) {
            Outcome outcome = Outcome.CONTENDED;
            for (int attempt = 0; attempt < ATTEMPTS && outcome == Outcome.CONTENDED; attempt++) {
                tree.descend(visit, key, level, Intent.RESHAPE);
                if (visit.missing || visit.isRoot()) {
                    shrinkRoot();
                    return merged;
                }
                outcome = tryMerge(key, level, level == 0 ? width : 2);
                if (outcome == Outcome.CONTENDED) {
                    pool.backOff(attempt);
                }
            }
            merged |= outcome == Outcome.MERGED;
            Node parent = Node.at(frames, visit.parent);
            if (!(outcome == Outcome.MERGED ? isUnderfull(parent) : parent.count() == 1)) {
                return merged;
            }
        }
    }

    private Outcome tryMerge(byte[] key, int level, int width) {
        if (isUnderfull(visit.node())) {
            loadNeighbours(key, level);
        }
        if (visit.missing || visit.isRoot()) {
            return Outcome.CONTENDED;
        }
        int index = visit.indexInParent;
        Outcome outcome = tryMergeEndingAt(index, width, level);
        boolean hasNext = index + 1 < Node.at(frames, visit.parent).count();
        return outcome == Outcome.IMPOSSIBLE && hasNext ? tryMergeEndingAt(index + 1, 2, level) : outcome;
    }

    /** Swizzles the siblings on both sides, and leaves the visit at the key's node again. */
    private void loadNeighbours(byte[] key, int level) {
        int index = visit.indexInParent;
        Node parent = Node.at(frames, visit.parent);
        boolean loadPrevious = index > 0 && !Swip.isSwizzled(parent.swip(index - 1));
        boolean loadNext = index + 1 < parent.count() && !Swip.isSwizzled(parent.swip(index + 1));
        Entries entries = visit.scratch();
        if ((loadPrevious || loadNext) && visit.readEntries(entries)) {
            byte[] upperFence = entries.upperFence();
            if (loadPrevious) {
                tree.descend(visit, entries.lowerFence(), BTree.Toward.BELOW_KEY, level, Intent.RESHAPE);
            }
            if (loadNext && upperFence != null) {
                tree.descend(visit, upperFence, level, Intent.RESHAPE);
            }
            tree.descend(visit, key, level, Intent.RESHAPE);
        }
    }

    /** Takes the fewest swizzled siblings, going left from slot {@code last}, that look as if they can spare a page. */
    private Outcome tryMergeEndingAt(int last, int width, int level) {
        Node parent = Node.at(frames, visit.parent);
        int[] group = new int[width];
        int usedBytes = 0;
        boolean anyEmpty = false;
        for (int size = 1; size <= Math.min(width, last + 1); size++) {
            long swip = parent.swip(last + 1 - size);
            if (!latches.validate(visit.parent, visit.parentVersion)) {
                return Outcome.CONTENDED;
            }
            if (!Swip.isSwizzled(swip)) {
                break;
            }
            group[width - size] = Swip.frame(swip);
            Node sibling = Node.at(frames, Swip.frame(swip));
            usedBytes += sibling.usedBytes();
            anyEmpty |= sibling.count() == 0;
            if (size > 1 && (usedBytes <= (size - 1) * MERGED_BYTES || (anyEmpty && size == 2))) {
                return tryRewrite(Arrays.copyOfRange(group, width - size, width), last + 1 - size, level);
            }
        }
        return Outcome.IMPOSSIBLE;
    }

    private Outcome tryRewrite(int[] group, int firstIndex, int level) {
        int ticket = pool.gate().enter();
        int latched = -1;
        try {
            if (!pool.tryChange(visit.parent, visit.parentVersion)) {
                return Outcome.CONTENDED;
            }
            for (latched = 0; latched < group.length; latched++) {
                if (!pool.tryChange(group[latched], latches.peekVersion(group[latched]))) {
                    return Outcome.CONTENDED;
                }
            }
            if (!rewrite(group, firstIndex, level)) {
                return Outcome.IMPOSSIBLE;
            }
            tree.freeNode(group[--latched]);
            return Outcome.MERGED;
        } finally {
            for (int i = 0; i < latched; i++) {
                latches.unlatch(group[i]);
            }
            if (latched >= 0) {
                latches.unlatch(visit.parent);
            }
            pool.gate().leave(ticket);
        }
    }

    /** Moves everything into all but the last of the latched frames, if it fits. */
    private boolean rewrite(int[] group, int firstIndex, int level) {
        Entries entries = visit.scratch();
        entries.startAt(Node.at(frames, group[0]).lowerFence());
        for (int frame : group) {
            Node.at(frames, frame).copyTo(entries);
        }
        List<Cut> cuts = evenCuts(entries, level, group.length - 1);
        if (cuts.size() != group.length - 1 || !cuts.stream().allMatch(Cut::fits)) {
            return false;
        }
        Node parent = Node.at(frames, visit.parent);
        int room = parent.freeBytes();
        for (int i = 1; i < group.length; i++) {
            room += parent.bytesOf(firstIndex + i);
            room -= i < cuts.size() ? parent.bytesFor(cuts.get(i).lowerFence(), Swip.BYTES) : 0;
        }
        if (room < 0) {
            return false;
        }
        for (int i = 1; i < group.length; i++) {
            parent.remove(firstIndex + 1);
        }
        for (int i = 0; i < cuts.size(); i++) {
            cuts.get(i).writeTo(pool, group[i]);
            if (i > 0) {
                parent.insertChild(firstIndex + i, cuts.get(i).lowerFence(), Swip.toFrame(group[i]));
            }
        }
        return true;
    }

    private static List<Cut> evenCuts(Entries entries, int level, int pieces) {
        List<Cut> cuts = new ArrayList<>(pieces);
        int total = entries.keyOffset(entries.count());
        byte[] lowerFence = entries.lowerFence();
        int from = 0;
        for (int to = 1; to < entries.count() && cuts.size() < pieces - 1; to++) {
            int middleOfNext = (entries.keyOffset(to) + entries.keyOffset(to + 1)) / 2;
            if (middleOfNext * pieces >= total * (cuts.size() + 1)) {
                byte[] fence = Cut.fenceBefore(entries, level, to);
                cuts.add(new Cut(entries, level, from, to, lowerFence, fence));
                lowerFence = fence;
                from = to;
            }
        }
        cuts.add(new Cut(entries, level, from, entries.count(), lowerFence, entries.upperFence()));
        return cuts;
    }

    /** Replaces a root that has one child with that child, and an empty one with nothing. */
    private void shrinkRoot() {
        while (!visit.missing && visit.isRoot()) {
            int level = visit.node().level();
            if (visit.node().count() != Math.min(level, 1) || !tryRemoveRoot(level) || level == 0) {
                return;
            }
            tree.descend(visit, Node.LOWEST_KEY, level - 1, Intent.RESHAPE);
        }
    }

    private boolean tryRemoveRoot(int level) {
        Anchor anchor = tree.anchor;
        int ticket = pool.gate().enter();
        try {
            if (!latches.tryLatch(anchor.frame())) {
                return false;
            }
            boolean removable = visit.tryChange();
            if (removable) {
                long child = level == 0 ? Swip.NONE : visit.node().swip(0);
                frames.setSwip(anchor.frame(), anchor.offset(), child);
                if (Swip.isSwizzled(child)) {
                    frames.setParent(Swip.frame(child), anchor.frame());
                }
                tree.freeNode(visit.frame());
            }
            latches.unlatch(anchor.frame());
            return removable;
        } finally {
            pool.gate().leave(ticket);
        }
    }
}
