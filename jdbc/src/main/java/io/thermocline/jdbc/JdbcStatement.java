package io.thermocline.jdbc;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Prepared;
import io.thermocline.sql.session.Result;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs scripts and batches, and holds their results. */
sealed class JdbcStatement extends StatementBase permits ParameterSetters {
    private static final long NO_COUNT = -1;

    final JdbcConnection connection;
    private final List<Batched> batch = new ArrayList<>();

    private @Nullable JdbcResultSet resultSet;
    private long updateCount = NO_COUNT;
    /** The results that come after the current one. */
    private final List<Outcome> waiting = new ArrayList<>();
    /** The result sets that the application has moved past, but kept open. */
    private final List<JdbcResultSet> kept = new ArrayList<>();

    private @Nullable GeneratedKeys keys;
    private @Nullable Header lastHeader;
    private long startNanos;

    private volatile @Nullable Prepared running;
    private volatile boolean cancelled;
    private volatile boolean closed;

    private record Outcome(@Nullable JdbcResultSet resultSet, long updateCount) {}

    /** An entry of a batch. A text is parsed only when its turn comes, so that its errors are those of the batch. */
    sealed interface Batched {
        record Text(String sql) implements Batched {}

        record Bound(Script script, Parameters parameters) implements Batched {}
    }

    JdbcStatement(JdbcConnection connection, boolean scrollable) {
        super(scrollable);
        this.connection = connection;
    }

    @Override
    final void checkOpen() throws SQLException {
        connection.checkOpen();
        if (closed) {
            throw Errors.of(SqlState.NOT_IN_PREREQUISITE_STATE, "the statement is closed");
        }
    }

    @Override
    boolean run(String sql, KeyRequest wanted, Expected expected) throws SQLException {
        begin();
        return run(parse(sql, wanted), Parameters.NONE, expected);
    }

    private Script parse(String sql, KeyRequest wanted) throws SQLException {
        Errors.required(sql, "statement's text");
        Script script = Script.parse(connection.session(), escapes ? Escapes.translate(sql) : sql, wanted);
        if (script.parameterCount() > 0) {
            throw Errors.of(
                    SqlState.UNDEFINED_PARAMETER,
                    "the statement has parameters; use a PreparedStatement, or write the operator ? as ??");
        }
        return script;
    }

    /** Drops what the last execution left. */
    final void begin() throws SQLException {
        checkOpen();
        cancelled = false;
        warnings = null;
        startNanos = timeout.isZero() ? 0 : System.nanoTime();
        discardResults();
    }

    final boolean run(Script script, Parameters parameters, Expected expected) throws SQLException {
        check(script, expected);
        connection.takeTurn();
        try {
            if (script.steps().size() == 1) {
                runStep(script.steps().getFirst(), parameters);
            } else {
                runSeveral(script, parameters, expected);
            }
            return resultSet != null;
        } catch (SQLException e) {
            discardResults();
            throw e;
        } finally {
            connection.endTurn();
        }
    }

    /** Comes first, so that a call of the wrong method changes nothing. The SQLSTATEs are pgJDBC's. */
    private static void check(Script script, Expected expected) throws SQLException {
        int resultSets = script.resultSetCount();
        if (expected == Expected.ROWS && resultSets == 0) {
            throw new SQLException("the statement returns no rows; use executeUpdate or execute", "02000");
        }
        if (expected == Expected.ROWS && resultSets > 1) {
            throw new SQLException("the statements return several result sets; use execute", "0100E");
        }
        if (expected == Expected.COUNT && resultSets == script.steps().size()) {
            throw new SQLException("the statement returns rows; use executeQuery or execute", "0100E");
        }
    }

    private void runSeveral(Script script, Parameters parameters, Expected expected) throws SQLException {
        List<Outcome> outcomes = new ArrayList<>();
        JdbcConnection.Work work = () -> {
            for (Script.Step step : script.steps()) {
                runStep(step, parameters);
                if (expected == Expected.COUNT && resultSet != null) {
                    resultSet.drain();
                } else if (expected != Expected.ROWS || resultSet != null) {
                    outcomes.add(new Outcome(resultSet, updateCount));
                }
                resultSet = null;
            }
        };
        try {
            if (connection.commitsEachStatement() && !script.controlsTransaction()) {
                connection.inOneTransaction(work);
            } else {
                work.run();
            }
        } finally {
            waiting.addAll(outcomes);
        }
        advance();
    }

    /** Runs one statement, and makes its result the current one. */
    private void runStep(Script.Step step, Parameters parameters) throws SQLException {
        Prepared prepared = step.prepared();
        running = prepared;
        try {
            prepared.setTimeout(timeLeft());
            if (step.givesKeys()) {
                keys().check(step, parameters);
            }
            Result result = parameters.execute(step, connection.environment());
            if (step.givesResultSet()) {
                Header header = headerOf(result);
                resultSet = new JdbcResultSet(connection, this, header, cursorOver(result, header));
                updateCount = NO_COUNT;
            } else {
                try (result) {
                    updateCount = step.givesKeys() ? keys().add(step.keys(), result) : result.count();
                }
            }
        } catch (SqlException e) {
            throw step.failure(e);
        } finally {
            takeNotices();
        }
    }

    /** One timeout, and one cancellation, cover all the statements of a script or batch. */
    private Duration timeLeft() throws SQLException {
        checkOpen();
        if (cancelled) {
            throw Errors.of(SqlState.CANCELED, "canceling statement due to user request");
        }
        if (timeout.isZero()) {
            return timeout;
        }
        Duration left = timeout.minusNanos(System.nanoTime() - startNanos);
        if (!left.isPositive()) {
            throw Errors.of(SqlState.CANCELED, "canceling statement due to statement timeout");
        }
        return left;
    }

    private void takeNotices() {
        List<String> notices = connection.session().takeNotices();
        for (int i = 0; i < notices.size(); i++) {
            warnings = Errors.chain(warnings, notices.get(i));
        }
    }

    /** The same for as long as the columns are, so that labels are indexed once. */
    private Header headerOf(Result result) {
        if (lastHeader == null || !lastHeader.columns().equals(result.columns())) {
            lastHeader = new Header(result.columns());
        }
        return lastHeader;
    }

    private Cursor cursorOver(Result result, Header header) {
        var stream = new StreamCursor(result, maxRows == 0 ? Long.MAX_VALUE : maxRows);
        return scrollable ? connection.newTape(header.columns()).fill(stream) : stream;
    }

    private GeneratedKeys keys() {
        if (keys == null) {
            keys = new GeneratedKeys(connection);
        }
        return keys;
    }

    @Override
    public void addBatch(String sql) throws SQLException {
        addBatch(new Batched.Text(Errors.required(sql, "statement's text")));
    }

    final void addBatch(Batched entry) throws SQLException {
        checkOpen();
        batch.add(entry);
    }

    @Override
    public void clearBatch() throws SQLException {
        checkOpen();
        batch.clear();
    }

    @Override
    public long[] executeLargeBatch() throws SQLException {
        begin();
        long[] counts = new long[batch.size()];
        Arrays.fill(counts, EXECUTE_FAILED);
        connection.takeTurn();
        boolean atomic = false;
        try {
            atomic = connection.commitsEachStatement();
            if (atomic) {
                connection.inOneTransaction(() -> runBatch(counts));
            } else {
                runBatch(counts);
            }
            return counts;
        } catch (SQLException e) {
            throw batchFailure(e, counts, atomic || e instanceof SQLTransactionRollbackException);
        } finally {
            batch.clear();
            updateCount = NO_COUNT;
            connection.endTurn();
        }
    }

    private void runBatch(long[] counts) throws SQLException {
        Parameters previous = null;
        for (int i = 0; i < counts.length; i++) {
            Batched.Bound entry = switch (batch.get(i)) {
                case Batched.Text(String sql) -> new Batched.Bound(parse(sql, KeyRequest.none()), Parameters.NONE);
                case Batched.Bound bound -> bound;
            };
            if (entry.script().controlsTransaction()) {
                throw Errors.unsupported("BEGIN, COMMIT or ROLLBACK in a batch");
            }
            if (previous != null) {
                entry.parameters().typeNullsLike(previous);
            }
            run(entry.script(), entry.parameters(), Expected.COUNT);
            counts[i] = updateCount;
            previous = entry.parameters();
        }
    }

    private BatchUpdateException batchFailure(SQLException cause, long[] counts, boolean undone) throws SQLException {
        int done = (int)
                Arrays.stream(counts).filter(count -> count != EXECUTE_FAILED).count();
        String what = done < counts.length ? "entry " + (done + 1) + " of the batch" : "the commit of the batch";
        if (undone) {
            Arrays.fill(counts, EXECUTE_FAILED);
        }
        discardResults();
        var failure = new BatchUpdateException(
                what + " failed" + (undone ? ", and all of it was rolled back: " : ": ") + cause.getMessage(),
                cause.getSQLState(),
                0,
                undone ? counts : Arrays.copyOf(counts, done),
                cause);
        failure.setNextException(cause);
        return failure;
    }

    @Override
    public @Nullable ResultSet getResultSet() throws SQLException {
        checkOpen();
        return resultSet;
    }

    @Override
    public long getLargeUpdateCount() throws SQLException {
        checkOpen();
        return updateCount;
    }

    @Override
    public ResultSet getGeneratedKeys() throws SQLException {
        checkOpen();
        return keys().resultSet(this);
    }

    @Override
    public boolean getMoreResults(int current) throws SQLException {
        checkOpen();
        if (current != CLOSE_CURRENT_RESULT && current != KEEP_CURRENT_RESULT && current != CLOSE_ALL_RESULTS) {
            throw Errors.invalid(current + " is not one of the constants for getMoreResults");
        }
        if (resultSet != null && current == CLOSE_CURRENT_RESULT) {
            resultSet.discard();
        } else if (resultSet != null) {
            kept.add(resultSet);
        }
        if (current == CLOSE_ALL_RESULTS) {
            discardKept();
        }
        advance();
        return resultSet != null;
    }

    private void advance() {
        Outcome next = waiting.isEmpty() ? new Outcome(null, NO_COUNT) : waiting.removeFirst();
        resultSet = next.resultSet();
        updateCount = next.updateCount();
    }

    private void discardResults() throws SQLException {
        if (resultSet != null) {
            resultSet.discard();
        }
        resultSet = null;
        updateCount = NO_COUNT;
        while (!waiting.isEmpty()) {
            JdbcResultSet unread = waiting.removeLast().resultSet();
            if (unread != null) {
                unread.discard();
            }
        }
        discardKept();
        if (keys != null) {
            keys.clear();
        }
    }

    private void discardKept() throws SQLException {
        while (!kept.isEmpty()) {
            kept.removeLast().discard();
        }
    }

    /** The application has closed one of this statement's result sets. */
    final void resultSetClosed() throws SQLException {
        if (closesOnCompletion
                && (resultSet == null || resultSet.isClosed())
                && waiting.stream().allMatch(outcome -> outcome.resultSet() == null)
                && kept.stream().allMatch(JdbcResultSet::isClosed)) {
            close();
        }
    }

    @Override
    public void cancel() throws SQLException {
        checkOpen();
        cancelled = true;
        Prepared prepared = running;
        if (prepared != null) {
            prepared.cancel();
        }
    }

    @Override
    public Connection getConnection() throws SQLException {
        checkOpen();
        return connection;
    }

    @Override
    public boolean isClosed() {
        return closed || connection.isClosed();
    }

    @Override
    public void close() throws SQLException {
        closed = true;
        discardResults();
    }
}
