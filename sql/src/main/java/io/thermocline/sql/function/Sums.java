package io.thermocline.sql.function;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.TypeKind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The counts, sums and averages that work on primitives, and so allocate nothing for a row. */
final class Sums {
    private Sums() {}

    static final class Count implements Accumulator {
        private long count;

        @Override
        public void add(@Nullable Object[] arguments, Environment e) {
            count++;
        }

        @Override
        public boolean tryRemove(@Nullable Object[] arguments) {
            count--;
            return true;
        }

        @Override
        public Object result() {
            return count;
        }
    }

    static final class CountOfPairs implements Accumulator {
        private long count;

        @Override
        public void add(@Nullable Object[] arguments, Environment e) {
            count += arguments[1] == null ? 0 : 1;
        }

        @Override
        public Object result() {
            return count;
        }
    }

    /** The total is {@code wraps * 2^64 + low}, which no number of rows overflows. */
    static final class OfIntegers implements Accumulator {
        private final Function<OfIntegers, Object> finish;
        private long count;
        private long low;
        private long wraps;

        OfIntegers(Function<OfIntegers, Object> finish) {
            this.finish = finish;
        }

        @Override
        public void add(@Nullable Object[] arguments, Environment e) {
            long value = (Long) requireNonNull(arguments[0]);
            long sum = low + value;
            if (((low ^ sum) & (value ^ sum)) < 0) {
                wraps += Long.signum(value);
            }
            low = sum;
            count++;
        }

        @Override
        public boolean tryRemove(@Nullable Object[] arguments) {
            long value = (Long) requireNonNull(arguments[0]);
            long difference = low - value;
            if (((low ^ value) & (low ^ difference)) < 0) {
                wraps -= Long.signum(value);
            }
            low = difference;
            count--;
            return true;
        }

        @Override
        public @Nullable Object result() {
            return count == 0 ? null : finish.apply(this);
        }

        long narrowTotal() {
            if (wraps != 0) {
                throw Numbers.outOfRange(TypeKind.BIGINT);
            }
            return low;
        }

        BigDecimal total() {
            BigDecimal total = BigDecimal.valueOf(low);
            return wraps == 0
                    ? total
                    : total.add(new BigDecimal(BigInteger.valueOf(wraps).shiftLeft(Long.SIZE)));
        }

        BigDecimal mean() {
            return Numbers.divide(total(), BigDecimal.valueOf(count));
        }
    }

    static final class OfFloats implements Accumulator {
        private final boolean mean;
        private long count;
        private double sum;

        OfFloats(boolean mean) {
            this.mean = mean;
        }

        @Override
        public void add(@Nullable Object[] arguments, Environment e) {
            sum = Floats.add(sum, ((Number) requireNonNull(arguments[0])).doubleValue());
            count++;
        }

        @Override
        public @Nullable Object result() {
            return count == 0 ? null : (Object) (mean ? sum / count : sum);
        }
    }
}
