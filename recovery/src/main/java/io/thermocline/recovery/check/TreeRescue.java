package io.thermocline.recovery.check;

import io.thermocline.btree.BTree;
import io.thermocline.btree.Entries;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.StoredTree;
import io.thermocline.btree.StoredTree.Subtree;
import io.thermocline.btree.TreeState;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Residency;
import io.thermocline.cold.PageId;
import io.thermocline.cold.StoredPages;
import io.thermocline.hot.RowStore;
import io.thermocline.hot.RowStoreState;
import io.thermocline.io.DamageException;
import io.thermocline.io.DiskException;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.check.Gaps.Gap;
import io.thermocline.recovery.check.TreeId.Role;
import io.thermocline.swizzling.Swip;
import io.thermocline.transaction.BacklogState;
import io.thermocline.transaction.StoreState;
import io.thermocline.transaction.TransactionState;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies what a {@link PageCheck} has found readable into new trees. A page whose parent is lost is an <i>orphan</i>: its
 * tag and its fences say which gap of which tree it fills.
 */
public final class TreeRescue {
    /** A new tree, and the ranges of keys that it still lacks, by their starts. */
    private record Copy(TreeId id, BTree tree, NavigableMap<byte[], Gap> gaps) {}

    private record Tag(int space, short tag) {}

    private record Orphan(Copy owner, Subtree place) {}

    private final PageCheck check;
    private final StoredPages pages;
    private final BufferPool pool;
    private final Leaf leaf;
    private final ValueBuffer value = new ValueBuffer();
    private final PageSet copied = new PageSet();
    private final List<Copy> copies = new ArrayList<>();
    private final Map<Tag, List<Copy>> incomplete = new HashMap<>();

    public TreeRescue(PageCheck check, BufferPool pool) {
        this.check = check;
        this.pages = check.pages;
        this.pool = pool;
        this.leaf = new Leaf(pool);
    }

    /** Returns the checkpoint's state, with the new trees. */
    public TransactionState run() {
        TransactionState old = check.state;
        int[] spaces = pages.presentSpaces();
        check.meter.start(
                "Rescuing", Arrays.stream(spaces).mapToLong(pages::count).sum());
        boolean hasUndo = !check.gaps.trees().contains(TreeId.UNDO);
        if (!hasUndo) {
            check.findings.damage(
                    Subject.UNDO, "transactions that were open at the last checkpoint may be there in part");
        }
        BTree undo = copy(TreeId.UNDO, BTree.NO_TAG, hasUndo ? old.undoTree() : TreeState.EMPTY);
        BTree backlog = copy(TreeId.BACKLOG, BTree.NO_TAG, old.backlog().tree());
        List<Supplier<StoreState>> stores =
                old.stores().stream().map(this::copy).toList();
        Arrays.stream(spaces).filter(check.gaps::hidesPagesIn).forEach(this::adoptOrphans);
        return new TransactionState(
                old.nextTransactionId(),
                old.nextValueId(),
                old.nextStoreId(),
                undo.state(),
                new BacklogState(backlog.state(), old.backlog().nextSequence()),
                hasUndo ? old.undoLogs() : List.of(),
                stores.stream().map(Supplier::get).toList());
    }

    /** What is still missing afterwards. */
    public List<Gap> gaps() {
        return copies.stream().flatMap(copy -> copy.gaps.values().stream()).toList();
    }

    /** The state is final only when the orphans are in. */
    private Supplier<StoreState> copy(StoreState store) {
        if (!store.dropped() && pages.isAway(store.space())) {
            check.findings.damage(
                    new Subject.OfStore(store.id()), "its tablespace is discarded, or offline without its files");
        }
        BTree upper = copy(TreeId.upperOf(store), store, StoreState.Tree.UPPER);
        BTree cold = copy(TreeId.of(store, Role.COLD_ROWS), store, StoreState.Tree.COLD);
        BTree largeValues = copy(TreeId.of(store, Role.LARGE_VALUES), store, StoreState.Tree.LARGE_VALUES);
        return () -> new StoreState(
                store.id(),
                store.space(),
                store.kind(),
                store.dropped(),
                new RowStoreState(upper.state(), cold.state(), store.rows().coldCeiling()),
                largeValues.state());
    }

    private BTree copy(TreeId id, StoreState store, StoreState.Tree tree) {
        return copy(
                id,
                store.tagOf(tree),
                store.dropped() || pages.isAway(store.space()) ? TreeState.EMPTY : store.stateOf(tree));
    }

    private BTree copy(TreeId id, short tag, TreeState state) {
        BTree tree = new BTree(pool, id.space(), tag, Residency.COLD, TreeState.EMPTY, _ -> {});
        Copy copy = new Copy(id, tree, new TreeMap<>(Arrays::compareUnsigned));
        copy(copy, Subtree.root(state.rootPageId()));
        if (!copy.gaps.isEmpty()) {
            copies.add(copy);
            incomplete
                    .computeIfAbsent(new Tag(id.space(), tag), _ -> new ArrayList<>())
                    .add(copy);
        }
        return tree;
    }

    private void copy(Copy copy, Subtree top) {
        StoredTree stored = new StoredTree(new Reader(true), top, true);
        for (StoredTree.Stretch stretch = stored.next(); stretch != null; stretch = stored.next()) {
            switch (stretch) {
                case StoredTree.Sound sound -> put(copy, sound.entries());
                case StoredTree.Lost(Subtree place, StoreException _) ->
                    copy.gaps.put(place.from(), new Gap(copy.id, place.level(), place.from(), place.to()));
            }
        }
    }

    private void put(Copy copy, Entries entries) {
        for (int i = 0; i < entries.count(); i++) {
            entries.readValue(i, value);
            if (copy.id.role() == Role.HOT_ROWS) {
                value.bytes()[0] |= (byte) RowStore.RESERVED_BIT; // Dirty, as the cold row that it copies may be lost.
            }
            copy.tree.put(leaf, entries.key(i), value.bytes(), value.length());
        }
    }

    /** Inner pages first, from the top down, so that few leaves are left to come one by one. */
    private void adoptOrphans(int space) {
        orphans(space)
                .filter(orphan -> orphan.place.level() > 0)
                .sorted(Comparator.comparingInt(orphan -> -orphan.place.level()))
                .forEachOrdered(this::adopt);
        orphans(space).forEachOrdered(this::adopt);
    }

    private Stream<Orphan> orphans(int space) {
        return pages.pageIds(space)
                .filter(pageId -> !copied.contains(pageId) && !check.reached.contains(pageId))
                .boxed()
                .flatMap(pageId -> Stream.ofNullable(identify(pageId)));
    }

    private @Nullable Orphan identify(long pageId) {
        StoredTree reader = new StoredTree(new Reader(false), Subtree.root(Swip.NONE), true);
        try {
            Subtree place = reader.describe(pageId);
            List<Copy> owners = incomplete.getOrDefault(new Tag(PageId.space(pageId), reader.tag()), List.of());
            return owners.size() == 1 ? new Orphan(owners.getFirst(), place) : null;
        } catch (DamageException | DiskException lostToo) {
            return null;
        }
    }

    private void adopt(Orphan orphan) {
        NavigableMap<byte[], Gap> gaps = orphan.owner.gaps;
        Subtree place = orphan.place;
        Map.Entry<byte[], Gap> found = gaps.floorEntry(place.from());
        Gap gap = found == null ? null : found.getValue();
        if (gap == null || !new Subtree(Swip.NONE, gap.level(), gap.from(), gap.to()).covers(place)) {
            return;
        }
        gaps.remove(gap.from());
        if (!Arrays.equals(gap.from(), place.from())) {
            gaps.put(gap.from(), new Gap(gap.tree(), gap.level(), gap.from(), place.from()));
        }
        if (place.to() != null && !Arrays.equals(gap.to(), place.to())) {
            gaps.put(place.to(), new Gap(gap.tree(), gap.level(), place.to(), gap.to()));
        }
        copy(orphan.owner, place);
    }

    private final class Reader implements StoredTree.Pages {
        private final boolean copies;

        Reader(boolean copies) {
            this.copies = copies;
        }

        @Override
        public int read(long pageId, MemorySegment target) {
            if (copies) {
                copied.add(pageId);
                check.meter.advance(1);
            }
            return pages.read(pageId, target);
        }

        @Override
        public DamageException damage(long pageId, String problem) {
            return pages.damage(pageId, problem);
        }
    }
}
