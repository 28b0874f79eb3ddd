package io.thermocline.recovery;

import io.thermocline.cold.ColdStore;
import io.thermocline.io.Job;
import io.thermocline.log.RedoLog;
import java.time.Duration;

/**
 * Keeps the reserve ahead of the writers, and gives space back once they have stopped. Under load, garbage and spare log
 * files make writing cheap; at rest they are only waste, and no further checkpoint would come to remove them.
 */
final class Tidier implements Job {
    static final String NAME = "tidier";
    static final Duration PERIOD = Duration.ofMillis(100);

    /** Ten seconds without a commit. Steps are counted because the clock may jump. */
    private static final int STEPS_TO_REST = 100;

    private final SpaceKeeper keeper;
    private final ColdStore pages;
    private final RedoLog log;
    private final long negligibleBytes;

    private long position;
    private int quietSteps;
    private boolean tidying;
    private long tidyPosition = -1;
    private long tidyLiveBytes;

    Tidier(Storage storage) {
        this.keeper = storage.space();
        this.pages = storage.pages();
        this.log = storage.log();
        this.negligibleBytes = storage.budget().coldStore().segmentBytes() / 4;
    }

    @Override
    public boolean step() {
        if (keeper.isShort()) {
            keeper.review();
        } else {
            keeper.reviewIfDue();
        }
        if (log.endPosition() != position) {
            position = log.endPosition();
            quietSteps = 0;
            tidying = false;
        } else if (tidying) {
            tidy();
        } else if (++quietSteps == STEPS_TO_REST) {
            quietSteps = 0;
            tidying = isWorthTidying();
            keeper.trim();
        }
        return tidying;
    }

    private boolean isWorthTidying() {
        ColdStore.Space space = pages.space();
        long waste = space.fileBytes() - space.liveBytes() + log.counters().fileBytes();
        // What the last tidying has left is held by somebody, unless the purger has freed more since.
        boolean changed = position != tidyPosition || space.liveBytes() < tidyLiveBytes / 8 * 7;
        return changed && waste > Math.max(space.liveBytes() / 2, negligibleBytes);
    }

    private void tidy() {
        // A failure ends it too, until the next rest.
        tidying = false;
        tidying = keeper.reclaimer().round();
        if (!tidying) {
            tidyPosition = position;
            tidyLiveBytes = pages.space().liveBytes();
            keeper.trim();
        }
    }
}
