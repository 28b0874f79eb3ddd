package io.thermocline.btree;

import io.thermocline.io.DamageException;
import io.thermocline.io.DiskException;
import io.thermocline.io.StoreException;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Swip;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a tree from its stored images, without a pool, and trusts none of them. It divides all keys into stretches, in
 * order: each is a sound leaf, or what lay below a page that is unreadable or does not fit its place.
 */
public final class StoredTree {
    /** The level of a root, which nothing else records. */
    public static final int ANY_LEVEL = Node.MAX_LEVEL;

    /** Where the images are. */
    public interface Pages {
        /** Copies a page's image, and returns its length. */
        int read(long pageId, MemorySegment target);

        /** An error that names the page's file and position. */
        DamageException damage(long pageId, String problem);
    }

    /** A page and the keys that it stands for: from {@code from} up to but not including {@code to}, if there is one. */
    public record Subtree(long pageId, int level, byte[] from, byte @Nullable [] to) {
        public static Subtree root(long pageId) {
            return new Subtree(pageId, ANY_LEVEL, Node.LOWEST_KEY, null);
        }

        /** Whether the other could lie below this one. */
        public boolean covers(Subtree other) {
            return other.level < level
                    && Arrays.compareUnsigned(from, other.from) <= 0
                    && (to == null || (other.to != null && Arrays.compareUnsigned(other.to, to) <= 0));
        }
    }

    /** A range of keys. */
    public sealed interface Stretch {
        Subtree place();
    }

    /** Its entries are valid until the next stretch is asked for. */
    public record Sound(Subtree place, Entries entries) implements Stretch {}

    public record Lost(Subtree place, StoreException cause) implements Stretch {}

    private final Pages pages;
    private final boolean isSearchTree;
    private final Deque<Subtree> pending = new ArrayDeque<>();
    private final Node node = new Node(MemorySegment.ofArray(new byte[Frames.PAGE_BYTES + Frames.MARGIN_BYTES]), 0);
    private final Entries entries = new Entries();
    private long pagesSeen;

    /** What is left of a tree that is being freed is no search tree, and so its fences prove nothing. */
    public StoredTree(Pages pages, Subtree top, boolean isSearchTree) {
        this.pages = pages;
        this.isSearchTree = isSearchTree;
        if (top.pageId != Swip.NONE) {
            pending.push(top);
        }
    }

    /** The next stretch, or null at the end. An empty tree has none. */
    public @Nullable Stretch next() {
        for (Subtree place = pending.poll(); place != null; place = pending.poll()) {
            pagesSeen++;
            try {
                load(place.pageId);
                requireFits(place);
            } catch (DamageException | DiskException e) {
                return new Lost(place, e);
            }
            if (node.level() == 0) {
                return new Sound(place, entries);
            }
            children().reversed().forEach(pending::push);
        }
        return null;
    }

    public long pagesSeen() {
        return pagesSeen;
    }

    /** What a page that no parent vouches for says of itself. */
    public Subtree describe(long pageId) {
        load(pageId);
        return new Subtree(pageId, node.level(), entries.lowerFence(), entries.upperFence());
    }

    /** That of the page that was read last. */
    public short tag() {
        return node.tag();
    }

    private List<Subtree> children() {
        return IntStream.range(0, node.level() == 0 ? 0 : entries.count())
                .mapToObj(i -> new Subtree(
                        node.swip(i),
                        node.level() - 1,
                        entries.key(i),
                        i + 1 < entries.count() ? entries.key(i + 1) : entries.upperFence()))
                .toList();
    }

    private void load(long pageId) {
        if (!node.tryUnpack(pages.read(pageId, node.memory()))) {
            throw pages.damage(pageId, "is not laid out as a tree's page is");
        }
        entries.startAt(node.lowerFence());
        node.copyTo(entries);
    }

    private void requireFits(Subtree place) {
        if (place.level != ANY_LEVEL && node.level() != place.level) {
            throw pages.damage(place.pageId, "has level " + node.level() + " in place of " + place.level);
        }
        if (isSearchTree) {
            requireFences(place);
            requireOrder(place);
        }
    }

    private void requireFences(Subtree place) {
        if (!Arrays.equals(entries.lowerFence(), place.from) || !Arrays.equals(entries.upperFence(), place.to)) {
            throw pages.damage(place.pageId, "has other fences than its place in the tree calls for");
        }
        if (node.level() > 0 && entries.count() == 0) {
            throw pages.damage(place.pageId, "is an inner page without children");
        }
    }

    private void requireOrder(Subtree place) {
        int count = entries.count();
        for (int i = 1; i < count; i++) {
            if (entries.compareKey(i - 1, entries, i) >= 0) {
                throw pages.damage(place.pageId, "has its keys out of order at slot " + i);
            }
        }
        if (count > 0
                && (entries.compareKey(0, place.from) < 0
                        || (place.to != null && entries.compareKey(count - 1, place.to) >= 0))) {
            throw pages.damage(place.pageId, "has a key outside its fences");
        }
    }
}
