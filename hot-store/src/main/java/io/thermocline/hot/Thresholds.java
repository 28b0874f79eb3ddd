package io.thermocline.hot;

import io.thermocline.swizzling.Frames;
import java.util.Arrays;
import java.util.List;

/**
 * The scores that decide which rows are hot, while the tier is full. A <i>score</i> is heat per byte.
 *
 * @param demote rows at or below this are demoted
 * @param admit rows above this are worth making room for
 * @param outlier what a row must have exceeded before its present access; negative unless traffic is flat
 * @param usualVictimShare how much of the average leaf is at or below {@code demote}
 */
record Thresholds(int demote, int admit, int outlier, double usualVictimShare) {
    static final Thresholds NONE = new Thresholds(0, 0, -1, 0);

    private static final double DEMOTION_QUANTILE = 0.1;
    private static final double ADMISSION_QUANTILE = 0.3;
    private static final double OUTLIER_QUANTILE = 0.98;

    /** From the scores of the rows of some hot leaves. */
    static Thresholds of(List<int[]> leaves, boolean flat) {
        int[] sorted = leaves.stream().flatMapToInt(Arrays::stream).sorted().toArray();
        if (sorted.length == 0) {
            return NONE;
        }
        int demote = sorted[(int) (sorted.length * DEMOTION_QUANTILE)];
        double victimShares = 0;
        for (int[] leaf : leaves) {
            victimShares += Arrays.stream(leaf).filter(score -> score <= demote).count() / Math.max(1.0, leaf.length);
        }
        return new Thresholds(
                demote,
                sorted[(int) (sorted.length * ADMISSION_QUANTILE)],
                flat ? sorted[(int) (sorted.length * OUTLIER_QUANTILE)] : -1,
                victimShares / leaves.size());
    }

    static int score(int heat, int entryBytes) {
        return heat * Frames.PAGE_BYTES / Math.max(entryBytes, 16);
    }

    /** Whether a row may take a free place, or that of a colder row which costs nothing to drop. */
    boolean deservesPlace(int heat, int entryBytes) {
        return score(heat, entryBytes) > demote && standsOut(heat, entryBytes);
    }

    boolean deservesRoom(int heat, int entryBytes) {
        return score(heat, entryBytes) > admit && standsOut(heat, entryBytes);
    }

    /** One access is no reason to write a cold page, even where the hot rows have no history, as after a restart. */
    static boolean deservesWrite(int heat) {
        return heat > 1;
    }

    private boolean standsOut(int heat, int entryBytes) {
        return outlier < 0 || heat == HeatSketch.MAX_HEAT || score(heat - 1, entryBytes) > outlier;
    }

    /** A few victims in a leaf each cost a page write and free no frame, so they are spared while others lie thicker. */
    boolean isWorthSweeping(int victims, int entries) {
        return victims >= entries * usualVictimShare * 2 / 3;
    }
}
