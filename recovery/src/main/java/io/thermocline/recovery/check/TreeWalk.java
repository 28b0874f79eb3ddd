package io.thermocline.recovery.check;

import io.thermocline.btree.Entries;
import io.thermocline.btree.StoredTree;
import io.thermocline.btree.TreeState;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.cold.PageId;
import io.thermocline.cold.StoredPages;
import io.thermocline.io.DamageException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A cursor over the entries of one stored tree, which claims its pages and reports those that it has to pass over. */
final class TreeWalk implements StoredTree.Pages {
    private static final int KEY_BYTES_SHOWN = 32;

    private final PageCheck check;
    private final StoredPages pages;
    private final TreeId id;
    private final TreeState state;
    private final StoredTree tree;
    private final boolean dropped;

    private Entries leaf = new Entries();
    private long leafId;
    private int index;
    private boolean ended;

    /** From the first to the last of the keys that were lost just before the current entry. */
    private StoredTree.@Nullable Subtree lostBefore;

    private boolean whole = true;

    TreeWalk(PageCheck check, TreeId id, TreeState state, boolean dropped) {
        this.check = check;
        this.pages = check.pages;
        this.id = id;
        this.state = state;
        this.dropped = dropped;
        this.tree = new StoredTree(this, StoredTree.Subtree.root(state.rootPageId()), !dropped);
    }

    @Override
    public int read(long pageId, MemorySegment target) {
        check.meter.advance(1);
        if (PageId.space(pageId) != id.space()) {
            throw damage(pageId, "is claimed by a tree of space " + id.space());
        }
        if (pages.isInRange(pageId) && !check.reached.add(pageId)) {
            throw damage(pageId, "has more than one place in the trees");
        }
        return pages.read(pageId, target);
    }

    @Override
    public DamageException damage(long pageId, String problem) {
        return pages.damage(pageId, problem);
    }

    /** Moves to the next entry, if there is one. */
    boolean next() {
        lostBefore = null;
        index++;
        while (!ended && index >= leaf.count()) {
            switch (tree.next()) {
                case StoredTree.Sound sound -> {
                    leaf = sound.entries();
                    leafId = sound.place().pageId();
                    index = 0;
                }
                case StoredTree.Lost lost -> pass(lost);
                case null -> end();
            }
        }
        return !ended;
    }

    private void pass(StoredTree.Lost lost) {
        StoredTree.Subtree place = lost.place();
        whole = false;
        leaf = new Entries();
        lostBefore = new StoredTree.Subtree(0, 0, lostBefore == null ? place.from() : lostBefore.from(), place.to());
        check.findings.damage(id.owner(), lost.cause());
        check.gaps.add(id, place);
    }

    private void end() {
        ended = true;
        // A tree that is being freed may have given up the pages below a damaged one.
        if (whole && !dropped && tree.pagesSeen() != state.pages()) {
            check.findings.damage(
                    id.owner(),
                    "the checkpoint counts " + state.pages() + " pages in a tree that has " + tree.pagesSeen());
        }
    }

    void finish() {
        while (next()) {
            index = leaf.count();
        }
    }

    boolean hasEnded() {
        return ended;
    }

    /** Whether a key that lies between this entry and the one before may have been lost. */
    boolean mayHaveLost(byte[] key) {
        return lostBefore != null
                && Arrays.compareUnsigned(lostBefore.from(), key) <= 0
                && (lostBefore.to() == null || Arrays.compareUnsigned(key, lostBefore.to()) < 0);
    }

    byte[] key() {
        return leaf.key(index);
    }

    int compareTo(TreeWalk other) {
        return leaf.compareKey(index, other.leaf, other.index);
    }

    void readValue(ValueBuffer value) {
        leaf.readValue(index, value);
    }

    /** Reports something about the current entry. */
    void report(String problem) {
        byte[] key = key();
        String shown = HexFormat.of().formatHex(key, 0, Math.min(key.length, KEY_BYTES_SHOWN))
                + (key.length > KEY_BYTES_SHOWN ? "..." : "");
        check.findings.damage(id.owner(), damage(leafId, "has a row with the key 0x" + shown + " that " + problem));
    }
}
