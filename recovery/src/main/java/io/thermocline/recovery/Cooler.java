package io.thermocline.recovery;

import io.thermocline.io.Job;
import io.thermocline.transaction.Stores;
import java.time.InstantSource;

/** Makes the stores' heat fade, so that it tells of the last hour or so. */
final class Cooler implements Job {
    private static final long HALF_LIFE_MILLIS = 10 * 60_000;

    private final Stores stores;
    private final InstantSource clock;
    private long lastMillis;

    Cooler(Stores stores, InstantSource clock) {
        this.stores = stores;
        this.clock = clock;
        this.lastMillis = clock.millis();
    }

    @Override
    public boolean step() {
        long now = clock.millis();
        long halvings = Math.max(0, now - lastMillis) / HALF_LIFE_MILLIS;
        lastMillis = Math.min(now, lastMillis + halvings * HALF_LIFE_MILLIS);
        if (halvings > 0) {
            stores.cool(halvings);
        }
        return false;
    }
}
