package io.thermocline.sql.type;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Random;
import java.util.random.RandomGenerator;

/** A session in which time stands still. */
record FixedEnvironment(ZoneId zone) implements Environment {
    private static final Instant NOW = Instant.parse("2026-03-04T05:06:07Z");

    @Override
    public Instant transactionTime() {
        return NOW;
    }

    @Override
    public Instant statementTime() {
        return NOW;
    }

    @Override
    public Instant clockTime() {
        return NOW;
    }

    @Override
    public RandomGenerator random() {
        return new Random(1);
    }

    @Override
    public void checkCancelled() {}
}
