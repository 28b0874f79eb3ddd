package io.thermocline.sql.table;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.operator.Operator;
import io.thermocline.sql.operator.Plan;

/** An operator that does something with each row of its input, and passes on those for which that worked. */
abstract class RowByRow implements Operator {
    final Execution execution;
    final Context context;
    final ValueBuffer newest = new ValueBuffer();
    private final Operator input;

    RowByRow(Plan input, Execution execution) {
        this.execution = execution;
        this.context = execution.context();
        this.input = execution.start(input);
    }

    abstract boolean process();

    /** Lets go of the last row. */
    abstract void forget();

    @Override
    public final void open() {
        input.open();
    }

    @Override
    public final boolean next() {
        while (input.next()) {
            context.checkCancelled();
            if (process()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public final void close() {
        input.close();
        forget();
    }
}
