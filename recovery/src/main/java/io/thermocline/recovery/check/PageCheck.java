package io.thermocline.recovery.check;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.cold.SegmentAudit;
import io.thermocline.cold.StoredPages;
import io.thermocline.hot.RowStore;
import io.thermocline.recovery.Storage;
import io.thermocline.recovery.check.TreeId.Role;
import io.thermocline.transaction.StoreAudit;
import io.thermocline.transaction.StoreState;
import io.thermocline.transaction.TransactionState;
import java.nio.file.Path;
import java.util.Arrays;

/** Checks one checkpoint's segments, trees and tiers, and that each of its pages belongs to exactly one tree. */
public final class PageCheck {
    final StoredPages pages;
    final Findings findings;
    final Meter meter;
    final PageSet reached = new PageSet();
    final Gaps gaps = new Gaps();

    final TransactionState state;
    private final ValueBuffer upperRow = new ValueBuffer();
    private final ValueBuffer coldRow = new ValueBuffer();

    public PageCheck(StoredPages pages, TransactionState state, Findings findings, Meter meter) {
        this.pages = pages;
        this.state = state;
        this.findings = findings;
        this.meter = meter;
    }

    /** Makes a checkpoint of an open database, and checks that. No other is made meanwhile. */
    public static void run(Storage storage, Findings findings, Meter meter) {
        storage.readCheckpoint((pages, state) -> new PageCheck(pages, state, findings, meter).run(true));
    }

    /** Until a database has been opened, a crash may have left segments behind. */
    public void run(boolean isOpen) {
        int[] spaces = pages.presentSpaces();
        meter.start("Pages", Arrays.stream(spaces).mapToLong(pages::count).sum());
        checkSegments(isOpen);
        new TreeWalk(this, TreeId.UNDO, state.undoTree(), false).finish();
        new TreeWalk(this, TreeId.BACKLOG, state.backlog().tree(), false).finish();
        state.stores().stream().filter(store -> !pages.isAway(store.space())).forEach(this::checkStore);
        Arrays.stream(spaces).forEach(this::checkAllReached);
    }

    private void checkSegments(boolean isOpen) {
        SegmentAudit.Listener listener = new SegmentAudit.Listener() {
            @Override
            public void damage(int space, String message) {
                findings.damage(new Subject.OfSpace(space), message);
            }

            @Override
            public void leftover(int space, Path file) {
                if (isOpen) {
                    damage(space, file + " holds no page, and has not been deleted");
                }
            }

            @Override
            public void foreign(Path file) {
                findings.note(Subject.DATABASE, file + " is not one of its files");
            }
        };
        new SegmentAudit(pages, listener).run();
    }

    private void checkStore(StoreState store) {
        TreeWalk upper = new TreeWalk(this, TreeId.upperOf(store), store.rows().upper(), store.dropped());
        TreeWalk cold = new TreeWalk(
                this, TreeId.of(store, Role.COLD_ROWS), store.rows().cold(), store.dropped());
        if (store.dropped()) {
            upper.finish();
            cold.finish();
        } else {
            checkRows(store, upper, cold);
        }
        new TreeWalk(this, TreeId.of(store, Role.LARGE_VALUES), store.largeValues(), store.dropped()).finish();
    }

    /** Goes through both trees in step, so that each hot row meets its cold one. */
    private void checkRows(StoreState store, TreeWalk upper, TreeWalk cold) {
        boolean tiered = TreeId.upperOf(store).role() == Role.HOT_ROWS;
        upper.next();
        cold.next();
        while (!upper.hasEnded() || !cold.hasEnded()) {
            int order = cold.hasEnded() ? -1 : upper.hasEnded() ? 1 : upper.compareTo(cold);
            boolean coldIsSound = order >= 0 && isSound(cold, coldRow);
            if (coldIsSound) {
                checkCold(store, cold);
            }
            if (order <= 0 && isSound(upper, upperRow) && tiered && !isDirty(upperRow)) {
                if (order < 0 && !cold.mayHaveLost(upper.key())) {
                    upper.report("is marked as a copy of a cold row, and there is none");
                } else if (coldIsSound && !StoreAudit.isSameValue(upperRow, coldRow)) {
                    upper.report("is marked as a copy of the cold row, and differs from it");
                }
            }
            if (order <= 0) {
                upper.next();
            }
            if (order >= 0) {
                cold.next();
            }
        }
    }

    private boolean isSound(TreeWalk walk, ValueBuffer row) {
        walk.readValue(row);
        String flaw = StoreAudit.flaw(row, state);
        if (flaw != null) {
            walk.report(flaw);
        }
        return flaw == null;
    }

    private void checkCold(StoreState store, TreeWalk cold) {
        byte[] ceiling = store.rows().coldCeiling();
        if (ceiling == null || Arrays.compareUnsigned(cold.key(), ceiling) > 0) {
            cold.report("is above the greatest cold key on record, so that lookups miss it");
        }
        if (isDirty(coldRow)) {
            cold.report("is marked as dirty, in a cold tree");
        }
    }

    private static boolean isDirty(ValueBuffer row) {
        return (row.bytes()[0] & RowStore.RESERVED_BIT) != 0;
    }

    private void checkAllReached(int space) {
        if (!gaps.hidesPagesIn(space)) {
            pages.pageIds(space)
                    .filter(pageId -> !reached.contains(pageId))
                    .forEach(pageId ->
                            findings.damage(new Subject.OfSpace(space), pages.damage(pageId, "belongs to no tree")));
        }
    }
}
