package io.thermocline.sql.session;

import io.thermocline.catalog.Engine;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.SchemaStore;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.table.Tables;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.Txn;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/** The insides of a database, for a tool that has it to itself: it takes no locks on tables, and only reads. */
public final class Inspector extends StatementContext {
    private Inspector(Session session) {
        super(session);
    }

    /** Runs {@code work} as one statement of a session of its own, with one {@link #view}. */
    public static void run(SqlDatabase database, Consumer<Inspector> work) {
        try (Session session = database.connect()) {
            session.call(new Watch(), Duration.ZERO, () -> {
                Instant now = database.clock.instant();
                Txn transaction = session.transaction.current(now);
                Inspector inspector = new Inspector(session);
                inspector.begin(transaction, now);
                inspector.readThrough(transaction.view());
                work.accept(inspector);
                return true;
            });
        }
    }

    public static Engine engineOf(SqlDatabase database) {
        return database.engine;
    }

    public static SchemaStore schemasOf(SqlDatabase database) {
        return database.schemas;
    }

    public Engine engine() {
        return session.database.engine;
    }

    public Tables tables() {
        return session.database.tables;
    }

    public Dictionary dictionary() {
        return session.schema.dictionary();
    }

    /** All tables, oldest first. */
    public List<TableDef> definitions() {
        return session.database.schemas.tables();
    }

    public Store store(int id) {
        return engine().storage().transactions().stores().get(id);
    }
}
