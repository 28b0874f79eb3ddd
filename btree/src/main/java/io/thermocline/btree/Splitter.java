package io.thermocline.btree;

import io.thermocline.buffer.Anchor;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Intent;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import io.thermocline.swizzling.Swip;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes room in a tree, one node at a time: a full parent is split first, in a step of its own. */
final class Splitter {
    /** A leaf filled by ascending inserts keeps this much free, so that a row can grow a little without a split. */
    private static final int SLACK_BYTES = 48;
    /** With fewer entries than this, moving one out for slack would waste more than it saves. */
    private static final int MIN_ENTRIES_FOR_SLACK = 12;

    private record Halves(Cut left, Cut right) {
        byte[] separator() {
            return right.lowerFence();
        }

        boolean fit() {
            return left.fits() && right.fits();
        }
    }

    private final BTree tree;
    private final BufferPool pool;
    private final Latches latches;
    private final Leaf visit;

    Splitter(BTree tree, Leaf visit) {
        this.tree = tree;
        this.pool = tree.pool;
        this.latches = pool.latches();
        this.visit = visit;
    }

    /** Splits until the node of this level has room for the key with a value of this length. */
    void makeRoom(byte[] key, int valueLength, int level) {
        int spare = Frames.NONE;
        try {
            for (int attempt = 0; ; attempt++) {
                // First the frame: making room for it may unswizzle the very pages that are to be split.
                spare = spare == Frames.NONE ? pool.takeFrame() : spare;
                tree.descend(visit, key, level, Intent.RESHAPE);
                if (visit.missing) {
                    if (level == 0 && tryAddFirstLeaf(spare)) {
                        spare = Frames.NONE;
                    }
                    return;
                }
                visit.index = visit.node().search(key);
                boolean hasRoom = level == 0
                        ? visit.shortfall(key, valueLength) == 0
                        : visit.node().bytesFor(key, valueLength)
                                <= visit.node().freeBytes();
                if (hasRoom && visit.isValid()) {
                    return;
                }
                Halves halves = visit.isRoot() ? null : plan(key, level);
                if (halves != null && !parentHasRoom(halves.separator())) {
                    pool.returnFrame(spare);
                    spare = Frames.NONE;
                    makeRoom(halves.separator(), Swip.BYTES, level + 1);
                } else if (visit.isRoot() ? tryGrow(spare, level) : halves != null && trySplit(halves, spare)) {
                    spare = Frames.NONE;
                } else {
                    pool.backOff(attempt);
                }
            }
        } finally {
            if (spare != Frames.NONE) {
                pool.returnFrame(spare);
            }
        }
    }

    /** Fails only if somebody else has added one. */
    private boolean tryAddFirstLeaf(int frame) {
        Anchor anchor = tree.anchor;
        int ticket = pool.gate().enter();
        latches.latch(anchor.frame());
        try {
            boolean empty = pool.frames().swip(anchor.frame(), anchor.offset()) == Swip.NONE;
            if (empty) {
                withNewNode(frame, anchor.frame(), 0, root -> installRoot(frame, root, 0));
            }
            return empty;
        } finally {
            latches.unlatch(anchor.frame());
            pool.gate().leave(ticket);
        }
    }

    private void withNewNode(int frame, int parent, int level, Consumer<Node> fill) {
        tree.createNode(frame, parent, level);
        try {
            fill.accept(Node.at(pool.frames(), frame));
        } finally {
            latches.unlatch(frame);
        }
    }

    private void installRoot(int frame, Node root, int level) {
        root.format(level, Node.LOWEST_KEY, null);
        pool.frames().setSwip(tree.anchor.frame(), tree.anchor.offset(), Swip.toFrame(frame));
    }

    /** Gives the root a parent, after which it splits like any other node. */
    private boolean tryGrow(int spare, int level) {
        if (level == Node.MAX_LEVEL) {
            throw new RefusedException(
                    SqlState.LIMIT_EXCEEDED,
                    "a tree has at most " + Node.MAX_LEVEL + " inner levels; use shorter keys");
        }
        return withParentLatched(() -> withNewNode(spare, visit.parent, level + 1, root -> {
            installRoot(spare, root, level + 1);
            root.insertChild(0, Node.LOWEST_KEY, Swip.toFrame(visit.frame()));
            pool.adoptChildren(spare);
        }));
    }

    private boolean parentHasRoom(byte[] separator) {
        Node parent = Node.at(pool.frames(), visit.parent);
        return parent.bytesFor(separator, Swip.BYTES) <= parent.freeBytes();
    }

    private boolean trySplit(Halves halves, int spare) {
        return withParentLatched(() ->
                withNewNode(spare, visit.parent, halves.right().level(), _ -> {
                    halves.left().writeTo(pool, visit.frame());
                    halves.right().writeTo(pool, spare);
                    Node.at(pool.frames(), visit.parent)
                            .insertChild(visit.indexInParent + 1, halves.separator(), Swip.toFrame(spare));
                }));
    }

    private boolean withParentLatched(Runnable change) {
        int ticket = pool.gate().enter();
        try {
            if (!pool.tryChange(visit.parent, visit.parentVersion)) {
                return false;
            }
            if (!visit.tryChange()) {
                latches.unlatchUnchanged(visit.parent);
                return false;
            }
            try {
                change.run();
                return true;
            } finally {
                visit.unlatch();
                latches.unlatch(visit.parent);
            }
        } finally {
            pool.gate().leave(ticket);
        }
    }

    /** Chooses where to split the visited node, or returns null if it has changed. */
    private @Nullable Halves plan(byte[] key, int level) {
        Entries entries = visit.scratch();
        int place = ~visit.index;
        boolean ascending = !visit.found() && visit.node().continuesRun(place);
        if (!visit.readEntries(entries)) {
            return null;
        }
        int count = entries.count();
        if (level == 0 && !visit.found() && place == count && (ascending || count == 1)) {
            Halves newPage = halves(entries, 0, count, Cut.separator(entries.key(count - 1), key));
            if (newPage.left().freeBytes() >= (count < MIN_ENTRIES_FOR_SLACK ? 0 : SLACK_BYTES)) {
                return newPage;
            }
        } else if (count == 1 && !visit.found()) {
            return halves(entries, 0, 0, Cut.separator(key, entries.key(0)));
        }
        // An inner node may hold as few as three children. Unless the new one joins the smaller half, that is full
        // again,
        // and every split goes on to the root.
        int middle = level == 0 ? middle(entries) : place <= count / 2 ? count / 2 : Math.ceilDiv(count, 2);
        int preferred = Math.min(ascending ? place : middle, count - 1);
        // New fences take space too. The cut after the first entry always fits, since its fence is no longer than that.
        for (int distance = 0; distance < count; distance++) {
            for (int cut : new int[] {preferred - distance, preferred + distance}) {
                if (cut > 0 && cut < count) {
                    Halves halves = halves(entries, level, cut, Cut.fenceBefore(entries, level, cut));
                    if (halves.fit()) {
                        return halves;
                    }
                }
            }
        }
        throw new IllegalArgumentException("an entry is too large for its tree");
    }

    private static int middle(Entries entries) {
        int total = entries.keyOffset(entries.count()) + entries.count() * Node.ENTRY_OVERHEAD;
        int index = 0;
        while (2 * (entries.keyOffset(index) + index * Node.ENTRY_OVERHEAD) < total) {
            index++;
        }
        return index;
    }

    private static Halves halves(Entries entries, int level, int cut, byte[] separator) {
        return new Halves(
                new Cut(entries, level, 0, cut, entries.lowerFence(), separator),
                new Cut(entries, level, cut, entries.count(), separator, entries.upperFence()));
    }
}
