package io.thermocline.hot;

/**
 * Notices that the hot set has moved, from a jump in the share of accesses that miss. The sketch's long memory serves
 * a steady load well, but then keeps yesterday's rows in and today's out, so it should forget faster for a while.
 */
final class ShiftDetector {
    private static final int MIN_MISSES_PER_WINDOW = 1000;
    private static final double JUMP = 1.4;
    /** Where misses are rare, their share swings widely for other reasons, and forgetting would only add to them. */
    private static final double LEAST_RISE = 0.03;
    /** The usual share follows the present one slowly enough for a large jump to be reported several times. */
    private static final double SMOOTHING = 0.2;

    private final int missesPerWindow;
    private long hits;
    private long misses;
    private double usualShare = 1;
    private volatile double recentShare;

    ShiftDetector(int missesPerWindow) {
        this.missesPerWindow = Math.max(missesPerWindow, MIN_MISSES_PER_WINDOW);
    }

    /** Takes the accesses since the last call, and returns whether a window has just ended that missed unusually. */
    boolean hasShifted(long newHits, long newMisses) {
        hits += newHits;
        misses += newMisses;
        if (misses < missesPerWindow) {
            return false;
        }
        double share = (double) misses / (hits + misses);
        double previous = recentShare;
        boolean jumped = share > Math.max(JUMP * usualShare, usualShare + LEAST_RISE);
        usualShare = Math.min(share, usualShare + SMOOTHING * (share - usualShare));
        recentShare = previous + SMOOTHING * (share - previous);
        hits = 0;
        misses = 0;
        return jumped;
    }

    /** The share of accesses that missed in the last few windows. One alone is rough, since hits arrive in batches. */
    double missShare() {
        return recentShare;
    }
}
