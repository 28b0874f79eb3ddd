package io.thermocline.btree;

import io.thermocline.buffer.Anchor;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Intent;
import io.thermocline.io.DamageException;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import io.thermocline.swizzling.Swip;
import java.util.function.BooleanSupplier;

/**
 * Frees an abandoned tree from its last leaf backwards. Each page goes in one pass through the gate, together with its
 * swip, so a checkpoint finds exactly the pages that are left and a restart goes on from there. What it finds is no
 * longer a search tree: fences are not adjusted, and an inner node may have no child.
 *
 * <p>Leaves that are not in memory are freed without being read.
 */
final class Demolisher {
    private final BTree tree;
    private final BufferPool pool;
    private final Frames frames;
    private final Latches latches;
    private final Anchor anchor;
    private final Leaf visit;

    Demolisher(BTree tree, Leaf visit) {
        this.tree = tree;
        this.pool = tree.pool;
        this.frames = pool.frames();
        this.latches = pool.latches();
        this.anchor = tree.anchor;
        this.visit = visit;
    }

    /** Returns whether no page is left. */
    boolean free(int maxPages) {
        for (int freed = 0; pool.pageIdAt(anchor) != Swip.NONE; freed++) {
            if (freed == maxPages) {
                return false;
            }
            pool.flushIfFull();
            for (int attempt = 0; !tryFreeLast(); attempt++) {
                pool.backOff(attempt);
            }
        }
        tree.countPages(-tree.pages()); // Those below a damaged page, if there was one.
        return true;
    }

    /** Follows the last swips down to a page without children, and frees that. */
    private boolean tryFreeLast() {
        int parent = anchor.frame();
        long parentVersion = latches.awaitVersion(parent);
        int swipOffset = anchor.offset();
        boolean childIsLeaf = false;
        while (true) {
            long swip = frames.swip(parent, swipOffset);
            if (!latches.validate(parent, parentVersion)) {
                return false;
            }
            if (!Swip.isSwizzled(swip)) {
                return (childIsLeaf && tryCut(parent, parentVersion, () -> tryFreeUnloaded(swip)))
                        || tryLoadOrCut(parent, parentVersion, swipOffset, swip);
            }
            int frame = Swip.frame(swip);
            long version = latches.awaitVersion(frame);
            Node node = Node.at(frames, frame);
            int level = node.level();
            int count = node.count();
            if (!latches.validate(parent, parentVersion)) {
                return false;
            }
            if (level == 0 || count == 0) {
                return tryCut(parent, parentVersion, () -> tryFreeLoaded(frame, version));
            }
            parent = frame;
            parentVersion = version;
            swipOffset = node.valueOffset(count - 1);
            childIsLeaf = level == 1;
        }
    }

    /** Swizzles a child for the next try. Only if it is damaged is it freed at once, and true returned. */
    private boolean tryLoadOrCut(int parent, long parentVersion, int swipOffset, long pageId) {
        try {
            visit.standAt(parent, parentVersion);
            pool.follow(visit, swipOffset, pageId, tree.residency, Intent.RESHAPE);
            return false;
        } catch (DamageException e) {
            System.getLogger("io.thermocline")
                    .log(System.Logger.Level.WARNING, "any pages below a damaged one cannot be freed", e);
            return tryCut(parent, parentVersion, () -> tryFreeUnloaded(pageId));
        }
    }

    /** Removes the parent's last swip, if the parent is unchanged and the child can be freed. */
    private boolean tryCut(int parent, long parentVersion, BooleanSupplier tryFreeChild) {
        int ticket = pool.gate().enter();
        try {
            if (!pool.tryChange(parent, parentVersion)) {
                return false;
            }
            boolean freed = false;
            try {
                freed = tryFreeChild.getAsBoolean();
                if (freed && parent == anchor.frame()) {
                    frames.setSwip(parent, anchor.offset(), Swip.NONE);
                } else if (freed) {
                    Node node = Node.at(frames, parent);
                    node.remove(node.count() - 1);
                }
                return freed;
            } finally {
                if (freed) {
                    latches.unlatch(parent);
                } else {
                    latches.unlatchUnchanged(parent);
                }
            }
        } finally {
            pool.gate().leave(ticket);
        }
    }

    private boolean tryFreeLoaded(int frame, long version) {
        boolean latched = pool.tryChange(frame, version);
        if (latched) {
            tree.freeNode(frame);
        }
        return latched;
    }

    private boolean tryFreeUnloaded(long pageId) {
        boolean freed = pool.tryFreeUnloaded(pageId);
        if (freed) {
            tree.countPages(-1);
        }
        return freed;
    }
}
