package io.thermocline.sql.system;

import io.thermocline.catalog.Engine;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.spill.Spill;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The running database that the views of {@code sys} describe. */
public record Instance(Engine engine, Spill spill, Jobs jobs, Supplier<List<SessionState>> sessions) {
    /**
     * A session as another thread finds it.
     *
     * @param statement the one that is running, or else the last
     * @param transactionStart null outside a transaction
     */
    public record SessionState(
            long id,
            String applicationName,
            boolean active,
            @Nullable String statement,
            @Nullable Instant transactionStart) {}

    /** What these views ask of the session that reads them. Every statement's environment is one. */
    public interface Observer {
        long sessionId();

        /** By name. */
        Map<String, String> settings();
    }

    /** By page space. */
    public Map<Integer, String> tablespaceNames() {
        Map<Integer, String> names = new HashMap<>();
        engine.catalog().tablespaces().forEach(tablespace -> names.put(tablespace.space(), tablespace.name()));
        return names;
    }

    Storage storage() {
        return engine.storage();
    }
}
