package io.thermocline.btree;

import io.thermocline.buffer.Anchor;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Intent;
import io.thermocline.buffer.Residency;
import io.thermocline.swizzling.Backoff;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import io.thermocline.swizzling.Swip;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * An ordered map of byte strings, safe for many threads. Keys compare as unsigned bytes. An empty tree has no page.
 *
 * <p>Every method may read pages, so none is called inside the gate or under a latch, except {@link #state}.
 */
public final class BTree {
    /** An inner node must hold two fences and two separators. */
    public static final int MAX_KEY_BYTES = 1000;

    public static final short NO_TAG = 0;

    private static final int MAX_RANDOM_WALKS = 64;

    /** Which child a descent takes. */
    enum Toward {
        KEY,
        /** The greatest key that is less than the given one. */
        BELOW_KEY,
        LAST
    }

    final BufferPool pool;
    final Anchor anchor;
    private final Frames frames;
    private final Latches latches;
    private final int space;
    private final short tag;
    final Residency residency;
    private final AtomicLong pages = new AtomicLong();
    private final LongConsumer pageCountListener;
    private volatile boolean abandoned;

    /** Null once a page has come or gone, as one does whenever the root changes. Most trees keep it for long. */
    private volatile @Nullable TreeState knownState;

    /** Opens a tree without a tag. */
    public BTree(BufferPool pool, int space, Residency residency, TreeState state, LongConsumer pageCountListener) {
        this(pool, space, NO_TAG, residency, state, pageCountListener);
    }

    /**
     * Opens a tree, and tells {@code pageCountListener} its number of pages and then each change to that.
     *
     * @param tag marks its pages, so that a salvage can tell whose they are when their parent is lost
     */
    public BTree(
            BufferPool pool,
            int space,
            short tag,
            Residency residency,
            TreeState state,
            LongConsumer pageCountListener) {
        this.tag = tag;
        this.pool = pool;
        this.frames = pool.frames();
        this.latches = pool.latches();
        this.space = space;
        this.residency = residency;
        this.anchor = pool.newAnchor(state.rootPageId());
        this.pageCountListener = pageCountListener;
        countPages(state.pages());
        knownState = state;
    }

    /** The longest value in a tree whose keys are at most {@code maxKeyBytes} long: one entry and two fences fit. */
    public static int maxValueBytes(int maxKeyBytes, int keyBytes) {
        return Node.SIZE - Node.HEADER_BYTES - 2 * maxKeyBytes - Node.ENTRY_OVERHEAD - keyBytes;
    }

    /** The tree as a checkpoint finds it, while the gate is shut. */
    public TreeState state() {
        TreeState state = knownState;
        if (state == null) {
            state = new TreeState(pool.pageIdAt(anchor), pages.get());
            knownState = state;
        }
        return state;
    }

    public long pages() {
        return pages.get();
    }

    /** Positions {@code leaf} at the key, or where it belongs. */
    public void seek(Leaf leaf, byte[] key, Intent intent) {
        if (intent == Intent.WRITE && leaf.trySeekInPlace(this, key)) {
            return;
        }
        for (int attempt = 0; ; attempt++) {
            if (tryDescend(leaf, key, Toward.KEY, 0, intent)) {
                leaf.index = leaf.missing ? ~0 : leaf.node().search(key);
                if (leaf.isValid()) {
                    leaf.tree = leaf.missing ? null : this;
                    return;
                }
            }
            // Also if only the leaf fails: a cooling one is reached while latched, and its holder may need this core.
            Backoff.pause(attempt);
        }
    }

    /** Copies the key's value, if it has one. */
    public boolean get(Leaf leaf, byte[] key, Intent intent, ValueBuffer value) {
        do {
            seek(leaf, key, intent);
        } while (leaf.found() && !leaf.readValue(value));
        return leaf.found();
    }

    public void put(Leaf leaf, byte[] key, byte[] value, int length) {
        for (int attempt = 0; ; attempt++) {
            seek(leaf, key, Intent.WRITE);
            if (leaf.shortfall(key, length) > 0) {
                split(leaf, key, length);
            } else if (change(leaf, attempt, () -> leaf.put(key, value, length))) {
                return;
            }
        }
    }

    /** Removes the key, and returns whether it was there. */
    public boolean remove(Leaf leaf, byte[] key) {
        for (int attempt = 0; ; attempt++) {
            seek(leaf, key, Intent.WRITE);
            if (!leaf.found()) {
                return false;
            }
            if (change(leaf, attempt, leaf::remove)) {
                if (leaf.isUnderfull()) {
                    merge(leaf, key);
                }
                return true;
            }
        }
    }

    /** Runs {@code change} inside the gate with the leaf latched; or backs off, if it is no longer as it was sought. */
    public boolean change(Leaf leaf, int attempt, Runnable change) {
        int ticket = pool.gate().enter();
        try {
            if (leaf.tryChange()) {
                try {
                    change.run();
                    return true;
                } finally {
                    leaf.unlatch();
                }
            }
        } finally {
            pool.gate().leave(ticket);
        }
        pool.backOff(attempt);
        return false;
    }

    /** Adds nodes until the key's leaf has room for a value of this length. The handle must then be sought anew. */
    public void split(Leaf leaf, byte[] key, int valueLength) {
        if (abandoned) {
            throw new IllegalStateException("the tree has been abandoned");
        }
        new Splitter(this, leaf).makeRoom(key, valueLength, 0);
    }

    /** Merges the key's leaf with a neighbour if they fit one page, and so on up the tree. */
    public void merge(Leaf leaf, byte[] key) {
        new Merger(this, leaf).merge(key, 2);
    }

    /** Frees a page, if the key's leaf and up to {@code width - 1} before it can spare one between them. */
    public void repack(Leaf leaf, byte[] key, int width) {
        new Merger(this, leaf).merge(key, width);
    }

    /**
     * Copies what the leaf in which {@code from} belongs has of a range, and asks for up to {@code readAhead} leaves
     * that follow it. The range excludes {@code to}, and null leaves that end open. A leaf that is read with none
     * to follow may stay in the pool, as that of a lookup does.
     */
    public void readFirstLeaf(Leaf leaf, byte[] from, byte @Nullable [] to, int readAhead, Entries entries) {
        readLeaf(leaf, from, Toward.KEY, intentOf(readAhead), from, to, entries);
        readAhead(leaf, 1, readAhead);
    }

    /** The same from the other end: the leaf is the last that starts below {@code to}. */
    public void readLastLeaf(Leaf leaf, byte[] from, byte @Nullable [] to, int readAhead, Entries entries) {
        readLeaf(
                leaf,
                to == null ? from : to,
                to == null ? Toward.LAST : Toward.BELOW_KEY,
                intentOf(readAhead),
                from,
                to,
                entries);
        readAhead(leaf, -1, readAhead);
    }

    /** Copies a leaf chosen at random, each about as likely as any other. */
    public void readAnyLeaf(Leaf leaf, RandomGenerator random, Entries entries) {
        int height = rootLevel(leaf);
        byte[] key = Node.LOWEST_KEY;
        for (int walk = 0; walk < MAX_RANDOM_WALKS; walk++) {
            double paths = 1;
            for (int level = height; level > 0; level--) {
                descend(leaf, key, level, Intent.SCAN);
                if (leaf.readEntries(entries) && entries.count() > 0) {
                    key = entries.key(random.nextInt(entries.count()));
                    paths *= entries.count();
                }
            }
            // A walk favours the leaves below nodes with few children, so it is rejected in proportion.
            if (random.nextDouble() * pages() <= paths) {
                break;
            }
        }
        readLeaf(leaf, key, Toward.KEY, Intent.SCAN, Node.LOWEST_KEY, null, entries);
    }

    /** Makes the tree look empty for good, so that its pages can be freed. Nobody may be changing it, or do so later. */
    public void abandon() {
        abandoned = true;
    }

    /** Frees up to {@code maxPages} of an abandoned tree, and returns whether none is left. For one thread at a time. */
    public boolean demolish(Leaf leaf, int maxPages) {
        return new Demolisher(this, leaf).free(maxPages);
    }

    /**
     * Gives up the place of an abandoned tree's root, when none of its pages is in the pool. Its {@link #state} may not
     * be asked for again.
     */
    public void discard() {
        countPages(-pages());
        pool.freeAnchor(anchor);
    }

    /** Hints that the key's leaf will soon be wanted. */
    public void prefetch(Leaf leaf, byte[] key) {
        descend(leaf, key, 1, Intent.SCAN);
        if (!leaf.missing) {
            Node parent = leaf.node();
            long swip = parent.swip(childIndex(parent, key, Toward.KEY));
            if (leaf.isValid() && !Swip.isSwizzled(swip)) {
                pool.readAhead(leaf.frame(), swip, residency);
            }
        }
    }

    private static Intent intentOf(int readAhead) {
        return readAhead == 0 ? Intent.READ : Intent.SCAN;
    }

    private void readLeaf(
            Leaf leaf, byte[] key, Toward toward, Intent intent, byte[] from, byte @Nullable [] to, Entries entries) {
        for (int attempt = 0;
                !(tryDescend(leaf, key, toward, 0, intent) && leaf.readEntries(from, to, entries));
                attempt++) {
            Backoff.pause(attempt);
        }
    }

    /** Asks for a leaf's siblings, at every {@code count / 2}-th leaf so that each is asked for about twice. */
    private void readAhead(Leaf leaf, int direction, int count) {
        if (count < 2 || leaf.isRoot() || leaf.indexInParent % (count / 2) != 0) {
            return;
        }
        // Only a hint, which the pool checks, so the parent is not validated.
        Node parent = Node.at(frames, leaf.parent);
        for (int i = 1; i <= count; i++) {
            int index = leaf.indexInParent + i * direction;
            long swip = index >= 0 && index < parent.count() ? parent.swip(index) : Swip.NONE;
            if (swip != Swip.NONE && !Swip.isSwizzled(swip)) {
                pool.readAhead(leaf.parent, swip, residency);
            }
        }
    }

    private int rootLevel(Leaf leaf) {
        int level = 0;
        do {
            descend(leaf, Node.LOWEST_KEY, ++level, Intent.SCAN);
        } while (!leaf.missing);
        return level - 1;
    }

    void descend(Leaf visit, byte[] key, int level, Intent intent) {
        descend(visit, key, Toward.KEY, level, intent);
    }

    void descend(Leaf visit, byte[] key, Toward toward, int level, Intent intent) {
        for (int attempt = 0; !tryDescend(visit, key, toward, level, intent); attempt++) {
            Backoff.pause(attempt);
        }
    }

    /**
     * Lock coupling without locks: a child's version is taken before its parent's is validated for the last time, so
     * at that version the child was the right one. What is then read from it has yet to be validated.
     */
    private boolean tryDescend(Leaf visit, byte[] key, Toward toward, int level, Intent intent) {
        int parent = anchor.frame();
        long parentVersion = latches.awaitVersion(parent);
        int swipOffset = anchor.offset();
        int index = -1;
        while (true) {
            long swip = abandoned ? Swip.NONE : frames.swip(parent, swipOffset);
            if (!latches.validate(parent, parentVersion)) {
                return false;
            }
            int frame;
            long version;
            if (Swip.isSwizzled(swip)) {
                frame = Swip.frame(swip);
                version = latches.awaitVersion(frame);
                if (!latches.validate(parent, parentVersion)) {
                    return false;
                }
            } else {
                visit.standAt(parent, parentVersion);
                if (swip == Swip.NONE) {
                    return stopAtAnchor(visit);
                }
                if (!pool.follow(visit, swipOffset, swip, residency, intent)) {
                    return false;
                }
                frame = visit.frame();
                version = visit.version();
            }
            Node node = Node.at(frames, frame);
            int nodeLevel = node.level();
            if (nodeLevel < level) {
                visit.standAt(parent, parentVersion);
                return latches.validate(frame, version) && stopAtAnchor(visit);
            }
            if (nodeLevel == level) {
                visit.standAt(frame, version);
                visit.parent = parent;
                visit.parentVersion = parentVersion;
                visit.indexInParent = index;
                visit.missing = false;
                visit.wasUnswizzled = !Swip.isSwizzled(swip);
                return true;
            }
            index = childIndex(node, key, toward);
            swipOffset = node.valueOffset(index);
            parent = frame;
            parentVersion = version;
        }
    }

    private static boolean stopAtAnchor(Leaf visit) {
        visit.indexInParent = -1;
        visit.missing = true;
        visit.wasUnswizzled = false;
        return true;
    }

    private static int childIndex(Node node, byte[] key, Toward toward) {
        int found = toward == Toward.LAST ? ~node.count() : node.search(key);
        int index = found < 0 ? ~found - 1 : toward == Toward.KEY ? found : found - 1;
        return Math.max(index, 0);
    }

    /** Makes a taken frame a latched page of this tree. */
    void createNode(int frame, int parent, int level) {
        pool.createPage(frame, parent, space, residency, level > 0);
        Node.at(frames, frame).setTag(tag);
        countPages(1);
    }

    void freeNode(int frame) {
        pool.freePage(frame);
        countPages(-1);
    }

    void countPages(long change) {
        pages.addAndGet(change);
        knownState = null;
        pageCountListener.accept(change);
    }
}
