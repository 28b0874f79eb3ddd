package io.thermocline.sql.operator;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.expression.WindowCall;
import io.thermocline.sql.function.Accumulator;
import io.thermocline.sql.function.Aggregate;
import io.thermocline.sql.type.Environment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate over a moving frame. While the frame only grows at its end, rows are added to one accumulator. If rows
 * leave at its start, they are taken out again where the accumulator can do that exactly; otherwise it starts anew.
 */
final class FrameAggregate {
    private final Environment environment;
    private final Aggregate aggregate;
    private final Partition.Cursor entering;
    private final Partition.Cursor leaving;
    private final int filterColumn;
    private final int[] argumentColumns;
    private final @Nullable Object[] arguments;
    /** If not null, it holds the rows from {@link #start} up to {@link #end}, and gave {@link #result}. */
    private @Nullable Accumulator running;

    private long start;
    private long end;
    private @Nullable Object result;

    FrameAggregate(Environment environment, Partition partition, WindowCall call) {
        this.environment = environment;
        this.aggregate = requireNonNull(call.aggregate());
        this.entering = partition.newCursor();
        this.leaving = partition.newCursor();
        this.filterColumn = partition.column(call.filter());
        this.argumentColumns = call.arguments().stream()
                .mapToInt(argument -> partition.column(argument, filterColumn))
                .toArray();
        this.arguments = new Object[argumentColumns.length];
    }

    void restart() {
        running = null;
        result = null;
        Arrays.fill(arguments, null);
    }

    @Nullable
    Object over(WindowFrame frame) {
        if (frame.ranges() == 1) {
            return slideTo(frame.start(0), frame.end(0));
        }
        Accumulator accumulator = aggregate.factory().get();
        for (int range = 0; range < frame.ranges(); range++) {
            add(accumulator, frame.start(range), frame.end(range));
        }
        return accumulator.result();
    }

    private @Nullable Object slideTo(long from, long to) {
        if (running != null && from == start && to == end) {
            return result;
        }
        if (running == null || from < start || from > end || to < end || !removeUpTo(running, from)) {
            running = aggregate.factory().get();
            end = from;
        }
        add(running, end, to);
        start = from;
        end = to;
        result = running.result();
        return result;
    }

    private void add(Accumulator accumulator, long from, long to) {
        for (long position = from; position < to; position++) {
            if (load(entering.get(position))) {
                accumulator.add(arguments, environment);
            }
        }
    }

    private boolean removeUpTo(Accumulator accumulator, long from) {
        for (long position = start; position < from; position++) {
            if (load(leaving.get(position)) && !accumulator.tryRemove(arguments)) {
                return false;
            }
        }
        return true;
    }

    /** Fetches a row's arguments, and returns whether the row counts. */
    private boolean load(@Nullable Object[] row) {
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = row[argumentColumns[i]];
        }
        return Boolean.TRUE.equals(row[filterColumn]) && !(aggregate.skipsNulls() && arguments[0] == null);
    }
}
