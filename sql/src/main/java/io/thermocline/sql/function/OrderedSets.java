package io.thermocline.sql.function;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.ValueCodec;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The aggregates that are written with WITHIN GROUP, and get their rows in order. */
final class OrderedSets {
    private OrderedSets() {}

    /** The value at a fraction of the way through the rows, or at each of an array of fractions. */
    static final class Percentile implements Accumulator {
        private final boolean interpolates;
        /** By position: all rows, or if their number is expected, those next to a fraction. */
        private final Map<Long, Object> values = new HashMap<>();

        private long count;
        private long expected;
        private @Nullable Object fractions;
        private long bytes = BASE_BYTES;

        Percentile(boolean interpolates) {
            this.interpolates = interpolates;
        }

        @Override
        public void expect(long rows) {
            expected = rows;
        }

        @Override
        public void add(@Nullable Object[] arguments, Environment e) {
            fractions = arguments[1];
            if (expected == 0 || isNear(fractions)) {
                values.put(count, requireNonNull(arguments[0]));
                bytes += BASE_BYTES + ValueCodec.heapBytes(arguments[0]);
            }
            count++;
        }

        private boolean isNear(@Nullable Object given) {
            return given instanceof List<?> list
                    ? list.stream().anyMatch(this::isNear)
                    : given instanceof Double fraction && Math.abs(count - fraction * (expected - 1)) < 2;
        }

        @Override
        public @Nullable Object result() {
            return fractions instanceof List<?> list
                    ? list.stream().map(this::at).toList()
                    : at(fractions);
        }

        @Override
        public long heapBytes() {
            return bytes;
        }

        private @Nullable Object at(@Nullable Object given) {
            if (!(given instanceof Double fraction)) {
                return null;
            }
            if (fraction.isNaN() || fraction < 0 || fraction > 1) {
                String text = TextForm.format(SqlType.DOUBLE, fraction, ZoneOffset.UTC);
                throw Errors.outOfRange("percentile value " + text + " is not between 0 and 1");
            }
            if (!interpolates) {
                return row(Math.max(0, (long) Math.ceil(fraction * count) - 1));
            }
            double position = fraction * (count - 1);
            long below = (long) position;
            return below == position ? row(below) : between(row(below), row(below + 1), position - below);
        }

        private Object row(long position) {
            return requireNonNull(values.get(position));
        }

        private static Object between(Object low, Object high, double part) {
            if (low instanceof Interval from) {
                return Intervals.add(from, Intervals.multiply(Intervals.subtract((Interval) high, from), part));
            }
            return (Double) low + part * ((Double) high - (Double) low);
        }
    }

    /** The first of the most frequent values. */
    static final class Mode implements Accumulator {
        private final Comparator<Object> order;
        private @Nullable Object current;
        private long currentCount;
        private @Nullable Object best;
        private long bestCount;

        Mode(Comparator<Object> order) {
            this.order = order;
        }

        @Override
        public void add(@Nullable Object[] arguments, Environment e) {
            Object value = requireNonNull(arguments[0]);
            if (current == null || order.compare(current, value) != 0) {
                current = value;
                currentCount = 0;
            }
            if (++currentCount > bestCount) {
                best = current;
                bestCount = currentCount;
            }
        }

        @Override
        public @Nullable Object result() {
            return best;
        }

        @Override
        public long heapBytes() {
            return BASE_BYTES + ValueCodec.heapBytes(current) + ValueCodec.heapBytes(best);
        }
    }
}
