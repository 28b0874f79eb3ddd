package io.thermocline.perf.workload;

/**
 * A fixed permutation of 0 to n - 1 that looks random, so that popular rows are not neighbours. A hash taken modulo n
 * would instead merge some ranks and leave a third of the rows untouched.
 */
public final class Scatter {
    private final long count;
    private final long mask;
    private final int shift;

    public Scatter(long count) {
        int bits = Long.SIZE - Long.numberOfLeadingZeros(count);
        this.count = count;
        this.mask = (1L << bits) - 1;
        this.shift = bits / 2 + 1;
    }

    public long apply(long rank) {
        // Each step permutes the numbers up to the mask, so following the cycle must lead back below the count.
        long x = rank;
        do {
            x = (x * 0x9E3779B97F4A7C15L + 0x2545F4914F6CDD1DL) & mask;
            x ^= x >>> shift;
            x = (x * 0xBF58476D1CE4E5B9L) & mask;
            x ^= x >>> shift;
        } while (x >= count);
        return x;
    }
}
