package io.thermocline.sql.function;

import io.thermocline.sql.type.Environment;
import org.jspecify.annotations.Nullable;

/** The state of an {@link Aggregate} for one group. It belongs to one thread. */
public interface Accumulator {
    /** What an accumulator of a few fields takes. */
    long BASE_BYTES = 48;

    /** Takes in one row. The array is not kept. */
    void add(@Nullable Object[] arguments, Environment e);

    /** May tell, before the first row, exactly how many will be added, so that fewer need be kept. */
    default void expect(long rows) {}

    /** Takes out a row that was added, if the result is then exactly as without it. If not, nothing changes. */
    default boolean tryRemove(@Nullable Object[] arguments) {
        return false;
    }

    /** Whether its memory grows with the rows added. */
    default boolean keepsRows() {
        return false;
    }

    /** The aggregate of the rows so far. More may be added afterwards. */
    @Nullable
    Object result();

    /** An estimate of the memory held, cheap enough to ask for after each row. */
    default long heapBytes() {
        return BASE_BYTES;
    }
}
