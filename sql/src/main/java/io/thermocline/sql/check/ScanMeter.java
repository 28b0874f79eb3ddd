package io.thermocline.sql.check;

import io.thermocline.recovery.check.Meter;
import io.thermocline.transaction.Store;
import java.util.SplittableRandom;

/** Advances a meter by a store's pages in the course of a scan of its rows, whose number can only be estimated. */
public final class ScanMeter {
    private static final int ROWS_PER_STEP = 4096;

    private final Meter meter;
    private final Store store;
    private long rows;
    private long pagesLeft;
    private long pagesPerStep;

    public ScanMeter(Meter meter, Store store) {
        this.meter = meter;
        this.store = store;
        this.pagesLeft = store.pages();
    }

    public void row() {
        if (++rows % ROWS_PER_STEP != 0 || meter.equals(Meter.NONE)) {
            return;
        }
        if (pagesPerStep == 0) {
            pagesPerStep = Math.ceilDiv(
                    store.pages() * ROWS_PER_STEP, Math.max(rows, store.estimateRows(new SplittableRandom(0))));
        }
        advance(Math.min(pagesLeft, pagesPerStep));
    }

    public void finish() {
        advance(pagesLeft);
    }

    private void advance(long pages) {
        pagesLeft -= pages;
        meter.advance(pages);
    }
}
