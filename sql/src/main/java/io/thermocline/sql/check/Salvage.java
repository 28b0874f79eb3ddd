package io.thermocline.sql.check;

import static java.util.stream.Collectors.joining;

import io.thermocline.catalog.Engine;
import io.thermocline.catalog.OpenTable;
import io.thermocline.io.DamageException;
import io.thermocline.recovery.check.Findings;
import io.thermocline.recovery.check.Gaps;
import io.thermocline.recovery.check.Meter;
import io.thermocline.recovery.check.Subject;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.dump.Dump;
import io.thermocline.sql.dump.Sink;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.session.Prepared;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.table.RowProbe;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.TransactionManager;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds a new database from the {@link Remains} of a damaged one, through SQL, so that all its rules hold. */
final class Salvage implements Sink {
    private static final int ROWS_PER_COMMIT = 2000;

    private final Inspector remains;
    private final SqlDatabase target;
    private final Session session;
    private final Findings findings;

    Salvage(Inspector remains, SqlDatabase target, Session session, Findings findings) {
        this.remains = remains;
        this.target = target;
        this.session = session;
        this.findings = findings;
    }

    void run(List<Gaps.Gap> gaps, Meter meter) {
        new StoreNames(remains, findings).giveAll();
        new LostRows(remains, findings).describe(gaps);
        session.set("synchronous_commit", "off");

        new Dump(remains, this, meter).run(false, this::copy);
    }

    @Override
    public void statement(Subject subject, String sql) {
        try {
            session.execute(sql).close();
        } catch (SqlException e) {
            refused(subject, "\"" + sql.lines().findFirst().orElse("") + "\" is left out", e);
        }
    }

    /** What is wrong with the new database's own disk or memory ends the salvage. */
    private void refused(Subject subject, String loss, SqlException refusal) {
        if (refusal.state().code().matches("(53|57|58|XX).*")) {
            throw refusal;
        }
        findings.damage(
                subject,
                loss + ": " + refusal.getMessage() + (refusal.detail() == null ? "" : ". " + refusal.detail()));
    }

    @Override
    public Rows rows(Subject subject, String insert, List<SqlType> types) {
        Prepared statement = session.prepare(insert
                + (types.isEmpty()
                        ? ""
                        : IntStream.rangeClosed(1, types.size())
                                .mapToObj(n -> "$" + n)
                                .collect(joining(", ", " (", ")"))));
        SqlType[] parameters = types.toArray(SqlType[]::new);
        session.setAutoCommit(false);
        return new Rows() {
            private long count;

            @Override
            public void add(@Nullable Object[] values) {
                try {
                    statement.execute(parameters, values).close();
                    if (++count % ROWS_PER_COMMIT == 0) {
                        session.commit();
                    }
                } catch (SqlException e) {
                    refused(subject, "a row is left out", e);
                }
            }

            @Override
            public void close() {
                session.setAutoCommit(true);
            }
        };
    }

    @Override
    public void unreadable(Subject subject, RuntimeException failure) {
        findings.damage(subject, failure);
    }

    @Override
    public void note(String message) {
        findings.note(Subject.DATABASE, message);
    }

    /** A table of the key-value API, which SQL does not see. */
    private void copy(OpenTable table) {
        Engine engine = Inspector.engineOf(target);
        List<OpenTable.Location> places =
                engine.catalog().createTable(table.definition()).locations();
        for (int i = 0; i < places.size(); i++) {
            copy(
                    table.locations().get(i).store(),
                    places.get(i),
                    engine.storage().transactions());
        }
    }

    private void copy(Store from, OpenTable.Location to, TransactionManager transactions) {
        RangeCursor rows = remains.view().scan(from, null, null, false);
        for (boolean more = rows.next(); more; ) {
            Txn batch = transactions.begin(TransactionSettings.IMPATIENT);
            for (int count = 0; more && count < ROWS_PER_COMMIT; count++, more = rows.next()) {
                try {
                    byte[] value = rows.value();
                    to.tablespace().admitPut(value.length);
                    batch.overwrite(to.store(), rows.key(), value);
                } catch (DamageException e) {
                    findings.damage(
                            new Subject.OfStore(from.id()),
                            RowProbe.describe(rows.key()) + " cannot be read: " + e.getMessage());
                }
            }
            batch.commit();
        }
    }
}
