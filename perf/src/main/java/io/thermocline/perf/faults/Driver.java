package io.thermocline.perf.faults;

import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.transaction.TransactionManager;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Does mixed work on an open database, a step at a time, and keeps its history. */
final class Driver {
    private final Host host;
    private final History history;
    private final Random random;
    private final Consumer<String> trace;
    private final Session administrator;
    private final Session reader;
    private final TransactionManager transactions;
    private final List<Writer> writers;

    /** What the reader's open snapshot must go on showing. */
    private @Nullable Model snapshot;

    /** The classes of SQLSTATE that the present fault excuses. */
    private Supplier<Set<String>> excused = Set::of;

    private boolean isLost;
    private int errors;

    Driver(Host host, SqlDatabase database, History history, Random random, Consumer<String> trace) {
        this.host = host;
        this.history = history;
        this.random = random;
        this.trace = trace;
        this.administrator = Host.connect(database);
        this.transactions = Inspector.engineOf(database).storage().transactions();
        this.reader = Host.connect(database);
        this.writers = IntStream.range(0, Writer.COUNT)
                .mapToObj(number -> new Writer(Host.connect(database), number, random, trace))
                .toList();
    }

    void excuse(Supplier<Set<String>> classes) {
        excused = classes;
    }

    /** Whether a commit is in doubt, and only a restart can tell. */
    boolean isLost() {
        return isLost;
    }

    int errors() {
        return errors;
    }

    void step() {
        Writer writer = writers.get(random.nextInt(writers.size()));
        int lot = random.nextInt(100);
        tick();
        if (lot < 48) {
            attempt(() -> writer.step(history.current()));
        } else if (lot < 68) {
            end(writer, random.nextInt(5) > 0);
        } else if (lot < 83) {
            stepJobs();
        } else if (lot < 88) {
            attempt(this::readSnapshot);
        } else if (lot < 93) {
            checkpointOrBackUp();
        } else {
            administer();
        }
    }

    /** No two commits share a time, so that a restore can tell them apart. */
    private void tick() {
        host.now = host.now.plusSeconds(1);
    }

    private void stepJobs() {
        trace.accept("background jobs");
        for (int left = random.nextInt(40); left >= 0; left--) {
            attempt(() -> host.scheduler.stepAny(random));
        }
    }

    private void checkpointOrBackUp() {
        String statement = random.nextBoolean() ? "CHECKPOINT" : "BACKUP TO '" + Host.BACKUPS + "' KEEP 3";
        if (attempt(() -> execute(administrator, statement))) {
            history.allIsDurable();
        }
    }

    private void readSnapshot() {
        Model expected = snapshot == null ? history.current() : snapshot;
        if (snapshot == null) {
            execute(reader, "ROLLBACK");
            execute(reader, "BEGIN ISOLATION LEVEL REPEATABLE READ");
        }
        Model found = Model.of(reader);
        Violation.unless(found.equals(expected), () -> "in a snapshot, " + expected.firstDifference(found));
        snapshot = expected;
    }

    private void administer() {
        endTransactions();
        Administration.Step step = isLost || transactions.hasUnfinishedRollback()
                ? null
                : new Administration(history.current(), random).draw();
        if (step != null) {
            commit(
                    step.result(),
                    true,
                    () -> Arrays.stream(step.statements()).forEach(statement -> execute(administrator, statement)));
        }
    }

    void endTransactions() {
        snapshot = null;
        attempt(reader::rollback);
        for (Writer writer : writers) {
            if (writer.isOpen() && !isLost) {
                end(writer, random.nextBoolean());
                tick();
            }
        }
    }

    private void end(Writer writer, boolean commits) {
        if (commits) {
            commit(writer.applyTo(history.current()), writer.isSynced(), () -> writer.end(true));
        } else {
            attempt(() -> writer.end(false));
        }
    }

    private void commit(Model result, boolean synced, Runnable work) {
        if (attempt(work)) {
            history.committed(host.now, result, synced);
            return;
        }
        history.inDoubt(host.now, result);
        isLost = !attempt(() -> {
            host.scheduler.step("purger");
            Model found = Host.observe(administrator);
            if (!found.equals(history.current())) {
                Violation.unless(
                        found.equals(result),
                        () -> "a failed commit is neither done (" + result.firstDifference(found) + ") nor undone ("
                                + history.current().firstDifference(found) + ")");
                history.committed(host.now, result, false);
            }
        });
    }

    /** Reads everything, which no fault excuses from working. */
    void requireReadable() {
        Model found = Host.observe(administrator);
        Violation.unless(
                found.equals(history.current()), () -> history.current().firstDifference(found));
    }

    private void execute(Session session, String statement) {
        trace.accept(statement);
        session.execute(statement).close();
    }

    private boolean attempt(Runnable work) {
        try {
            work.run();
            return true;
        } catch (SqlException | StoreException failure) {
            SqlState state = SqlException.of(failure).state();
            trace.accept("  fails with " + state.code() + ": " + failure.getMessage());
            // The memory tablespaces are small enough to fill up by themselves.
            if (state != SqlState.OUT_OF_MEMORY) {
                // A move that a fault has stopped keeps its target until it is cleared away, and with that its
                // tablespace.
                boolean followsFault = state == SqlState.DEPENDENT_OBJECTS_EXIST && errors > 0;
                if (!followsFault && !excused.get().contains(state.code().substring(0, 2))) {
                    throw new Violation("an error without a cause: " + failure.getMessage(), failure);
                }
                errors++;
            }
            return false;
        }
    }
}
