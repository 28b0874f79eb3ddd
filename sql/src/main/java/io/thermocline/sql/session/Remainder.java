package io.thermocline.sql.session;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.spill.RowTape;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.Txn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a result that have not been fetched: still to come from the running query, or else on a tape. */
final class Remainder implements RowSource, Result.Rest {
    private final Session session;
    private final Prepared prepared;
    private final @Nullable Object[] row;
    private final List<SqlType> types;

    private @Nullable Run run;

    /** The query's transaction, if that is to end with it. */
    private @Nullable Txn ownTransaction;

    private @Nullable RowTape tape;
    private RowTape.@Nullable Reader reader;
    private @Nullable SqlException failure;

    Remainder(Session session, Prepared prepared, Run run, @Nullable Txn ownTransaction) {
        this.session = session;
        this.prepared = prepared;
        this.run = run;
        this.ownTransaction = ownTransaction;
        this.types = run.compiled.columns().stream().map(Column::type).toList();
        this.row = new Object[types.size()];
        session.results.add(this);
        prepared.streaming = this;
    }

    boolean isStreaming() {
        return run != null;
    }

    @Override
    public boolean refill(Result result) {
        return prepared.call(() -> {
            if (failure != null) {
                throw failure;
            }
            try {
                session.checkCancelled();
                boolean more = result.fill(this);
                if (run != null) {
                    run.transaction().confirmReads();
                }
                if (!more) {
                    finish();
                    release();
                }
                return more;
            } catch (RuntimeException e) {
                result.discardBatch();
                throw failed(e);
            }
        });
    }

    @Override
    public boolean next() {
        return run != null ? run.next() : reader != null && reader.next(row);
    }

    @Override
    public void copyRow(@Nullable Object[] into, int offset) {
        if (run != null) {
            run.copyRow(into, offset);
        } else {
            System.arraycopy(row, 0, into, offset, row.length);
        }
    }

    /** Runs the query to its end, and returns how many rows that put on the tape. */
    long record() {
        Run running = requireNonNull(run);
        tape = session.newTape(types);
        while (running.next()) {
            session.checkCancelled();
            running.copyRow(row, 0);
            tape.add(row);
        }
        running.transaction().confirmReads();
        reader = tape.reader();
        finish();
        return tape.size();
    }

    /** As {@link #record}, on behalf of another statement. A failure is kept for this result's reader. */
    void spool() {
        try {
            if (run != null) {
                record();
            }
        } catch (RuntimeException e) {
            failure = failed(e);
        }
    }

    private SqlException failed(RuntimeException cause) {
        SqlException error = SqlException.of(cause);
        if (run != null) {
            // An error tells of rows too.
            run.transaction().confirmReads();
        }
        boolean inBlock = run != null && ownTransaction == null;
        fail(error);
        if (inBlock && SessionTransaction.isFatal(error)) {
            session.transaction.abort(error);
        }
        return error;
    }

    void fail(SqlException cause) {
        failure = cause;
        release();
    }

    /** A query that is closed early has still read what it read, so it commits. */
    @Override
    public void close() {
        session.cleanUp(() -> {
            try {
                finish();
            } finally {
                release();
            }
        });
    }

    private void finish() {
        stopRunning();
        Txn ending = ownTransaction;
        ownTransaction = null;
        if (ending != null) {
            ending.commit();
        }
    }

    private void stopRunning() {
        if (run != null) {
            run.close();
            run = null;
            prepared.streaming = null;
        }
    }

    void release() {
        session.results.remove(this);
        stopRunning();
        reader = null;
        if (tape != null) {
            tape.close();
            tape = null;
        }
        if (ownTransaction != null) {
            ownTransaction.rollback();
            ownTransaction = null;
        }
    }
}
