package io.thermocline.sql.function;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.ValueCodec;
import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** An aggregate whose state is one value of the argument's type, starting as the first row's. */
final class Fold<T> implements Accumulator {
    private final BinaryOperator<T> step;
    private final BiFunction<T, Long, Object> finish;
    private @Nullable T state;
    private long count;

    Fold(BinaryOperator<T> step) {
        this(step, (state, _) -> state);
    }

    /** {@code finish} makes the result from the state and the number of rows. */
    Fold(BinaryOperator<T> step, BiFunction<T, Long, Object> finish) {
        this.step = step;
        this.finish = finish;
    }

    /** Of equal values, such as 1.0 and 1.00, keeps the last, as PostgreSQL does. */
    static Fold<Object> least(Comparator<Object> order) {
        return new Fold<>((least, next) -> order.compare(least, next) < 0 ? least : next);
    }

    @Override
    @SuppressWarnings("unchecked")
    public void add(@Nullable Object[] arguments, Environment e) {
        T value = (T) requireNonNull(arguments[0]);
        state = state == null ? value : step.apply(state, value);
        count++;
    }

    @Override
    public @Nullable Object result() {
        return state == null ? null : finish.apply(state, count);
    }

    @Override
    public long heapBytes() {
        return BASE_BYTES + ValueCodec.heapBytes(state);
    }
}
