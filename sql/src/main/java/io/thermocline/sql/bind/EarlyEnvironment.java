package io.thermocline.sql.bind;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Oid;
import java.time.Instant;
import java.time.ZoneId;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** What is known while a statement is compiled: at most the time zone, which a cached plan is kept under. */
record EarlyEnvironment(@Nullable ZoneId knownZone) implements Environment {
    /** The value cannot be had until the statement runs. */
    static final class TooEarly extends RuntimeException {
        private static final long serialVersionUID = 1;

        TooEarly() {
            super(null, null, false, false);
        }
    }

    @Override
    public ZoneId zone() {
        if (knownZone == null) {
            throw new TooEarly();
        }
        return knownZone;
    }

    @Override
    public Instant transactionTime() {
        throw new TooEarly();
    }

    @Override
    public Instant statementTime() {
        throw new TooEarly();
    }

    @Override
    public Instant clockTime() {
        throw new TooEarly();
    }

    @Override
    public RandomGenerator random() {
        throw new TooEarly();
    }

    /** Only long work asks, and that belongs in the run, where it can be cancelled. */
    @Override
    public void checkCancelled() {
        throw new TooEarly();
    }

    @Override
    public Oid.Directory objects() {
        throw new TooEarly();
    }
}
