package io.thermocline.sql.function;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.ValueCodec;
import java.math.BigDecimal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Variances, deviations, covariances, correlations and regressions. */
final class Moments {
    private Moments() {}

    enum Spread {
        SAMPLE_VARIANCE,
        POPULATION_VARIANCE,
        SAMPLE_DEVIATION,
        POPULATION_DEVIATION;

        long degreesOfFreedom(long count) {
            return this == SAMPLE_VARIANCE || this == SAMPLE_DEVIATION ? count - 1 : count;
        }

        boolean isDeviation() {
            return this == SAMPLE_DEVIATION || this == POPULATION_DEVIATION;
        }
    }

    /** The figures of a least-squares line, named as their aggregates are. */
    enum Regression {
        AVGX,
        AVGY,
        SXX,
        SYY,
        SXY,
        SLOPE,
        INTERCEPT,
        R2
    }

    /** Exact sums, so that the textbook formula loses nothing. */
    static final class OfDecimals implements Accumulator {
        private final Spread spread;
        private long count;
        private BigDecimal sum = BigDecimal.ZERO;
        private BigDecimal squares = BigDecimal.ZERO;

        OfDecimals(Spread spread) {
            this.spread = spread;
        }

        @Override
        public void add(@Nullable Object[] arguments, Environment e) {
            BigDecimal x =
                    arguments[0] instanceof Long n ? BigDecimal.valueOf(n) : (BigDecimal) requireNonNull(arguments[0]);
            sum = sum.add(x);
            squares = squares.add(x.multiply(x));
            count++;
        }

        @Override
        public @Nullable Object result() {
            long freedom = spread.degreesOfFreedom(count);
            if (freedom <= 0) {
                return null;
            }
            BigDecimal n = BigDecimal.valueOf(count);
            BigDecimal numerator = squares.multiply(n).subtract(sum.multiply(sum));
            if (numerator.signum() == 0) {
                return BigDecimal.ZERO;
            }
            BigDecimal variance = Numbers.divide(numerator, n.multiply(BigDecimal.valueOf(freedom)));
            return spread.isDeviation() ? Decimals.sqrt(variance, variance.scale()) : variance;
        }

        @Override
        public long heapBytes() {
            return BASE_BYTES + ValueCodec.heapBytes(sum) + ValueCodec.heapBytes(squares);
        }
    }

    /**
     * Sums of products of deviations from the mean, kept by the method of Youngs and Cramer, which does not subtract
     * large, nearly equal numbers. With one argument, y is x, and the covariance is the variance.
     */
    static final class OfFloats implements Accumulator {
        private final Function<OfFloats, @Nullable Object> finish;
        private long count;
        private double sumX;
        private double sumY;
        private double xx;
        private double yy;
        private double xy;

        OfFloats(Function<OfFloats, @Nullable Object> finish) {
            this.finish = finish;
        }

        @Override
        public void add(@Nullable Object[] arguments, Environment e) {
            if (!(arguments[0] instanceof Number first && arguments[arguments.length - 1] instanceof Number last)) {
                return;
            }
            double y = first.doubleValue();
            double x = last.doubleValue();
            double n = (double) ++count;
            sumX = Floats.add(sumX, x);
            sumY = Floats.add(sumY, y);
            double dx = x * n - sumX;
            double dy = y * n - sumY;
            double divisor = Math.max(1, n * (n - 1));
            xx = Floats.checked(xx + dx * dx * (1 / divisor), false, true);
            yy = Floats.checked(yy + dy * dy * (1 / divisor), false, true);
            // PostgreSQL divides for one argument and multiplies for two, which shows in the last digit.
            xy += arguments.length == 1 ? dx * dy / divisor : dx * dy * (1 / divisor);
        }

        @Override
        public @Nullable Object result() {
            return finish.apply(this);
        }

        @Nullable
        Double spread(Spread spread) {
            long freedom = spread.degreesOfFreedom(count);
            if (freedom <= 0) {
                return null;
            }
            return spread.isDeviation() ? Math.sqrt(xy / freedom) : xy / freedom;
        }

        @Nullable
        Double regression(Regression figure) {
            if (count == 0 || (xx == 0 && figure.compareTo(Regression.SLOPE) >= 0)) {
                return null;
            }
            return switch (figure) {
                case AVGX -> sumX / count;
                case AVGY -> sumY / count;
                case SXX -> xx;
                case SYY -> yy;
                case SXY -> xy;
                case SLOPE -> xy / xx;
                case INTERCEPT -> (sumY - sumX * xy / xx) / count;
                case R2 -> yy == 0 ? 1 : xy * xy / (xx * yy);
            };
        }

        @Nullable
        Double correlation() {
            return xx == 0 || yy == 0 ? null : (Double) (xy / Math.sqrt(xx * yy));
        }
    }
}
