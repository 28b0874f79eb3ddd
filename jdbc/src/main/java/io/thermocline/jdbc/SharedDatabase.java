package io.thermocline.jdbc;

import static java.util.Objects.requireNonNull;

import io.thermocline.catalog.Engine;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A database and the count of its connections.
 *
 * <p>An instance is opened once and closed once, both under its monitor, and leaves the registry only when it is closed.
 * So whoever comes during the closing waits for it, finds the instance retired, and starts over with a new one; and a
 * slow recovery holds up no other database.
 */
final class SharedDatabase {
    private static final Map<Address.Place, SharedDatabase> REGISTRY = new ConcurrentHashMap<>();

    private final Address.Place place;
    private @Nullable SqlDatabase database;
    private @Nullable ScratchDirectory scratch;
    private long memoryBytes;
    private int users;
    private boolean retired;

    private SharedDatabase(Address.Place place) {
        this.place = place;
    }

    /** Opens the database unless it is open. The caller owes one {@link #release}. */
    static SharedDatabase acquire(Address address) {
        while (true) {
            SharedDatabase shared = REGISTRY.computeIfAbsent(address.place(), SharedDatabase::new);
            if (shared.tryJoin(address.memoryBytes())) {
                return shared;
            }
        }
    }

    private synchronized boolean tryJoin(OptionalLong wantedBytes) {
        if (retired) {
            return false;
        }
        if (database == null) {
            open(wantedBytes.orElse(Engine.DEFAULT_MEMORY_BYTES));
        } else if (wantedBytes.orElse(memoryBytes) != memoryBytes) {
            throw new SqlException(
                            SqlState.INVALID_PARAMETER,
                            "option \"memory\" asks for " + Sizes.format(wantedBytes.getAsLong())
                                    + ", but the database is already open with " + Sizes.format(memoryBytes))
                    .withHint("Leave the option out, or close the other connections first.");
        }
        users++;
        return true;
    }

    private void open(long bytes) {
        try {
            Path directory = switch (place) {
                case Address.Directory(Path path) -> path;
                case Address.Scratch _ -> {
                    scratch = new ScratchDirectory(this::retire);
                    yield scratch.path();
                }
            };
            database = SqlDatabase.open(directory, bytes);
            memoryBytes = bytes;
        } finally {
            if (database == null) {
                retire();
            }
        }
    }

    synchronized Session connect() {
        return requireNonNull(database).connect();
    }

    synchronized void release() {
        if (--users == 0) {
            retire();
        }
    }

    private synchronized void retire() {
        if (retired) {
            return;
        }
        retired = true;
        // Resources close in reverse, and either may be null.
        try (var _ = scratch;
                var _ = database) {
            users = 0;
        } finally {
            REGISTRY.remove(place, this);
        }
    }
}
