package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.spill.RowTape;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cache of a plan's rows for any number of scans. It reads the plan only as far as they have come. */
final class Memo {
    private enum State {
        UNOPENED,
        OPEN,
        ENDED
    }

    private final Execution execution;
    private final Operator source;
    private final List<Expr> columns;
    private final Dependence dependence;
    private final RowTape rows;
    private final @Nullable Object[] row;
    private State state = State.UNOPENED;
    private long generation;

    Memo(Execution execution, Plan owner, Branch body, List<Slot> dependsOn) {
        this.execution = execution;
        this.source = execution.start(body.plan());
        this.columns = body.columns();
        this.dependence = new Dependence(execution, body.plan(), dependsOn);
        this.rows = execution.newTape(owner, columns);
        this.row = new Object[columns.size()];
        execution.atEndOfRun(() -> {
            dependence.forget();
            drop();
        });
    }

    void drop() {
        source.close();
        rows.close();
        Arrays.fill(row, null);
        state = State.UNOPENED;
        generation++;
    }

    private void dropIfStale() {
        if (dependence.changed()) {
            drop();
        }
    }

    void readAll() {
        dropIfStale();
        has(Long.MAX_VALUE);
    }

    private boolean has(long index) {
        if (state == State.UNOPENED) {
            source.open();
            state = State.OPEN;
        }
        while (index >= rows.size() && state == State.OPEN) {
            if (source.next()) {
                rows.add(execution.evalAll(columns, row));
            } else {
                source.close();
                state = State.ENDED;
            }
        }
        return index < rows.size();
    }

    /** If the outputs are the plan's own slots, this must be the only scan: it then resumes the plan at its last row. */
    Operator scan(List<Slot> outputs) {
        return new Operator() {
            private RowTape.@Nullable Reader reader;
            private long readerGeneration;
            private long index;

            @Override
            public void open() {
                index = 0;
                reader = null;
            }

            @Override
            public boolean next() {
                // While a cache above kept this scan waiting, another may have come by with other outer values.
                if (reader == null || readerGeneration != generation) {
                    dropIfStale();
                    reader = rows.reader();
                    readerGeneration = generation;
                }
                execution.checkCancelled();
                boolean found = has(index);
                if (found) {
                    execution.set(outputs, reader.get(index++));
                }
                return found;
            }

            @Override
            public void close() {
                reader = null;
            }
        };
    }
}
