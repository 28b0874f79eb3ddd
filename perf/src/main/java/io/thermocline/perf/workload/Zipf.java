package io.thermocline.perf.workload;

import java.util.random.RandomGenerator;

/**
 * Draws ranks from 0 to n - 1, rank r with a probability proportional to (r + 1)^-skew: exactly, in constant time and
 * with no table.
 *
 * <p>The method is Hörmann and Derflinger's rejection-inversion. It draws a point under the curve x^-skew by inverting
 * the curve's integral, and rounds it to k. The curve is convex, so the strip around k has an area of at least k^-skew;
 * a draw in the small excess is rejected.
 */
public final class Zipf {
    private final long count;
    private final double skew;
    private final double lowestArea;
    private final double highestArea;

    /** A point no further than this below its k is never in the excess, which spares most draws the exact test. */
    private final double safeDistance;

    public Zipf(long count, double skew) {
        if (count < 1 || !(skew >= 0 && skew < 1)) {
            throw new IllegalArgumentException(
                    "need a count from 1 and a skew in [0, 1), not " + count + " and " + skew);
        }
        this.count = count;
        this.skew = skew;
        this.lowestArea = excessEnd(1);
        this.highestArea = area(count + 0.5);
        this.safeDistance = 2 - pointAt(excessEnd(2));
    }

    public long next(RandomGenerator random) {
        while (true) {
            double area = lowestArea + random.nextDouble() * (highestArea - lowestArea);
            double x = pointAt(area);
            long k = Math.clamp((long) (x + 0.5), 1, count);
            if (k - x <= safeDistance || area >= excessEnd(k)) {
                return k - 1;
            }
        }
    }

    private double excessEnd(long k) {
        return area(k + 0.5) - Math.pow((double) k, -skew);
    }

    private double area(double x) {
        return Math.pow(x, 1 - skew) / (1 - skew);
    }

    private double pointAt(double area) {
        return Math.pow(area * (1 - skew), 1 / (1 - skew));
    }
}
