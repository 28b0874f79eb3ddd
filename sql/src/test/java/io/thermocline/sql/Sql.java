package io.thermocline.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.recovery.Platform;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.type.TextForm;
import java.nio.file.Path;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Runs SQL in tests, and shows the answers as text. */
public final class Sql {
    public static final long MEMORY_BYTES = 32 * Sizes.MIB;

    private Sql() {}

    /** A database on a simulated disk, with no background work. */
    public static SqlDatabase open(SimulatedDisk disk, InstantSource clock) {
        return open(disk, clock, new ManualScheduler());
    }

    public static SqlDatabase open(SimulatedDisk disk, InstantSource clock, ManualScheduler scheduler) {
        return SqlDatabase.open(
                Path.of("/db"),
                16 * Sizes.MIB,
                new Platform(disk, path -> SimulatedControlStore.open(disk, path), scheduler, clock, 1));
    }

    /** A session in UTC that does not wait for the disk. */
    public static Session connect(SqlDatabase database) {
        Session session = database.connect();
        session.set("timezone", "UTC");
        session.set("synchronous_commit", "off");
        return session;
    }

    public static void run(Session session, String... statements) {
        for (String statement : statements) {
            rows(session, statement);
        }
    }

    /** Each row as its values with bars between them. */
    public static List<String> rows(Session session, String statement) {
        try (Result result = session.execute(statement)) {
            return rows(result, session.zone());
        }
    }

    public static List<String> rows(Result result, ZoneId zone) {
        List<String> rows = new ArrayList<>();
        List<Column> columns = result.columns();
        while (result.next()) {
            StringJoiner row = new StringJoiner("|");
            for (int i = 0; i < columns.size(); i++) {
                Object value = result.get(i);
                row.add(value == null ? "NULL" : TextForm.format(columns.get(i).type(), value, zone));
            }
            rows.add(row.toString());
        }
        return rows;
    }

    /** The only row of a query. */
    public static String value(Session session, String query) {
        List<String> rows = rows(session, query);
        assertThat(rows).as(query).hasSize(1);
        return rows.getFirst();
    }

    /** The SQLSTATE with which some work ends: 00000 if it succeeds. */
    public static String stateOf(Runnable work) {
        try {
            work.run();
            return "00000";
        } catch (SqlException e) {
            return e.state().code();
        }
    }

    public static String stateOf(Session session, String statement) {
        return stateOf(() -> run(session, statement));
    }
}
