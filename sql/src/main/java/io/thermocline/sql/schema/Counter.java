package io.thermocline.sql.schema;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * How far a sequence has counted.
 *
 * <p>Values come from a batch, whose last value was logged before the first was given out, so that after a crash
 * counting resumes beyond all of them. Threads share the batch through one atomic counter, and take the monitor only to
 * replace it. Nobody waits here for the log to be synced: a commit that relies on a value comes later in the log.
 */
public final class Counter {
    /** A crash skips what is left of a batch, so batches start small, and grow only while they are used up. */
    private static final int MIN_BATCH = 32;

    private static final int MAX_BATCH = 1024;

    /** Keeps the count of a batch's draws far from overflow. */
    private static final long MAX_CACHE = Integer.MAX_VALUE;

    /** The last value if {@code called}, or else the next one. */
    public record Position(long value, boolean called) {}

    interface Journal {
        /** Commits a position at once, and returns a place in the log that lies after it. */
        long store(long counterId, Position position);
    }

    private record Batch(SequenceDef sequence, long first, long size, AtomicLong drawn) {
        long value(long index) {
            return first + index * sequence.increment();
        }

        boolean suits(SequenceDef other) {
            return other.increment() == sequence.increment()
                    && other.minimum() == sequence.minimum()
                    && other.maximum() == sequence.maximum();
        }
    }

    final long id;

    /** The first value, for as long as no position is stored. */
    final long origin;

    private volatile @Nullable Batch batch;
    private volatile long logPosition;

    /** Guarded by this, and out of date while there is a batch. */
    private Position position;

    /** Guarded by this. */
    private int nextBatchSize = MIN_BATCH;

    Counter(long id, long origin, @Nullable Position stored) {
        this.id = id;
        this.origin = origin;
        this.position = stored != null ? stored : new Position(origin, false);
    }

    public synchronized Position position() {
        Batch current = batch;
        return current == null ? position : after(current, current.drawn().get());
    }

    /** How much of the log must be synced for the values given so far never to come again. */
    long logPosition() {
        return logPosition;
    }

    long next(SequenceDef sequence, Journal journal) {
        while (true) {
            Batch current = batch;
            if (current != null && current.suits(sequence)) {
                long index = current.drawn().getAndIncrement();
                if (index < current.size()) {
                    return current.value(index);
                }
            }
            replace(current, sequence, journal);
        }
    }

    synchronized void set(SequenceDef sequence, Position target, Journal journal) {
        endBatch();
        log(sequence, target, journal);
        position = target;
    }

    /** Stores the exact position, so that the next opening skips nothing. */
    synchronized void settle(SequenceDef sequence, Journal journal) {
        if (logPosition != 0) {
            endBatch();
            log(sequence, position, journal);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private synchronized void replace(@Nullable Batch spent, SequenceDef sequence, Journal journal) {
        if (batch != spent) {
            return;
        }
        endBatch();
        long first = position.called() ? successor(position.value(), sequence) : position.value();
        long wanted = Math.max(nextBatchSize, Math.min(sequence.cache(), MAX_CACHE));
        Batch fresh = new Batch(sequence, first, 1 + stepsFrom(first, sequence, wanted - 1), new AtomicLong());
        log(sequence, after(fresh, fresh.size()), journal);
        nextBatchSize = Math.min(2 * nextBatchSize, MAX_BATCH);
        batch = fresh;
    }

    private void endBatch() {
        Batch current = batch;
        if (current != null) {
            position = after(current, current.drawn().getAndSet(current.size()));
            batch = null;
        }
    }

    private Position after(Batch from, long drawn) {
        return drawn == 0 ? position : new Position(from.value(Math.min(drawn, from.size()) - 1), true);
    }

    private void log(SequenceDef sequence, Position bound, Journal journal) {
        if (!sequence.isTemporary()) {
            logPosition = journal.store(id, bound);
        }
    }

    private static long successor(long value, SequenceDef sequence) {
        if (stepsFrom(value, sequence, 1) == 1) {
            return value + sequence.increment();
        }
        boolean ascending = sequence.increment() > 0;
        if (sequence.cycle()) {
            return ascending ? sequence.minimum() : sequence.maximum();
        }
        throw new SqlException(
                SqlState.SEQUENCE_EXHAUSTED,
                "nextval: reached " + (ascending ? "maximum" : "minimum") + " value of sequence \"" + sequence.name()
                        + "\" (" + (ascending ? sequence.maximum() : sequence.minimum()) + ")");
    }

    /** How many increments, up to {@code most}, fit between a value and the end of the sequence. */
    private static long stepsFrom(long value, SequenceDef sequence, long most) {
        long step = sequence.increment();
        long low = step > 0 ? value : sequence.minimum();
        long high = step > 0 ? sequence.maximum() : value;
        // Both the distance and the size of the step may need all 64 bits.
        long steps = low >= high ? 0 : Long.divideUnsigned(high - low, step > 0 ? step : -step);
        return Long.compareUnsigned(steps, most) < 0 ? steps : most;
    }
}
