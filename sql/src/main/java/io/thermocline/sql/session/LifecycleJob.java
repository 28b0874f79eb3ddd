package io.thermocline.sql.session;

import io.thermocline.io.Job;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.reshape.Lifecycles;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Identifiers;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Runs {@code APPLY LIFECYCLE} on the tables that have something due, in a session of the database's own. */
final class LifecycleJob implements Job {
    static final String NAME = "lifecycle";

    /** A try may copy a partition or scan a table before it fails. */
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMinutes(10);

    /** So that a forgotten transaction on one table does not hold up all others. */
    private static final String LOCK_TIMEOUT = "1min";

    private final SqlDatabase database;

    /** When a table's lifecycle last failed. */
    private final Map<Long, Instant> failures = new HashMap<>();

    LifecycleJob(SqlDatabase database) {
        this.database = database;
    }

    @Override
    public boolean step() {
        Instant now = database.clock.instant();
        // Either way, in case the clock is set back.
        failures.values().removeIf(failed -> Duration.between(failed, now).abs().compareTo(PAUSE_AFTER_FAILURE) >= 0);
        for (TableDef table : database.schemas.tables()) {
            if (!database.isClosing() && !failures.containsKey(table.id()) && Lifecycles.isDue(table, now)) {
                apply(table);
            }
        }
        return false;
    }

    private void apply(TableDef table) {
        SchemaDef schema = database.schemas.committed().findSchema(table.schemaId());
        if (schema == null) {
            return;
        }
        String name = Identifiers.quote(schema.name()) + "." + Identifiers.quote(table.name());
        try (Session session = new Session(database, Jobs.NO_SESSION, RoleDef.ADMIN, null)) {
            session.set(Setting.LOCK_TIMEOUT.key(), LOCK_TIMEOUT);
            session.execute("ALTER TABLE IF EXISTS " + name + " APPLY LIFECYCLE")
                    .close();
        } catch (SqlException e) {
            failures.put(table.id(), database.clock.instant());
            if (!database.isClosing()) {
                System.getLogger("io.thermocline")
                        .log(
                                System.Logger.Level.WARNING,
                                "the lifecycle of table " + name + " will be tried again later: " + e.getMessage());
            }
        }
    }
}
