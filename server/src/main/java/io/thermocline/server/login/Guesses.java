package io.thermocline.server.login;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/**
 * The brake on guessing passwords. Failures are counted for a minute from the first, by address and user, and more
 * generously by address alone. They are not counted by user alone, which would let anyone lock anyone out.
 */
public final class Guesses {
    public static final int MAX_FOR_USER = 10;
    public static final int MAX_FOR_ADDRESS = 100;

    private static final Duration WINDOW = Duration.ofMinutes(1);
    private static final int MAX_REMEMBERED = 100_000;

    private record Source(String address, @Nullable String user) {}

    private record Count(Instant since, int failures) {}

    private final InstantSource clock;

    /** Oldest first. */
    private final SequencedMap<Source, Count> counts = new LinkedHashMap<>();

    public Guesses(InstantSource clock) {
        this.clock = clock;
    }

    public synchronized void requireAllowed(String address, String user) {
        Instant now = clock.instant();
        while (!counts.isEmpty()
                && (counts.size() > MAX_REMEMBERED
                        || Duration.between(counts.firstEntry().getValue().since, now)
                                        .abs()
                                        .compareTo(WINDOW)
                                >= 0)) {
            counts.pollFirstEntry();
        }
        if (failures(new Source(address, user)) >= MAX_FOR_USER
                || failures(new Source(address, null)) >= MAX_FOR_ADDRESS) {
            throw new SqlException(SqlState.INVALID_AUTHORIZATION, "too many failed logins from this address")
                    .withHint("Try again in a minute.");
        }
    }

    private int failures(Source source) {
        Count count = counts.get(source);
        return count == null ? 0 : count.failures;
    }

    /** Refuses even the right password past a limit, so that guesses made side by side gain nothing. */
    public synchronized void settle(String address, String user, boolean right) {
        requireAllowed(address, user);
        if (right) {
            counts.remove(new Source(address, user));
            return;
        }
        for (Source source : List.of(new Source(address, user), new Source(address, null))) {
            counts.merge(source, new Count(clock.instant(), 1), (old, _) -> new Count(old.since, old.failures + 1));
        }
    }
}
