package io.thermocline.sql.session;

import io.thermocline.sql.bind.Compiled;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.table.Writes;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.Texts;
import io.thermocline.sql.type.TypeKind;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One session's state for running one plan, again and again. */
final class Run extends StatementContext implements Writes.Owner, RowSource {
    final Compiled compiled;

    private final Writes writes;
    private final Execution execution;
    private final @Nullable Object[] parameters;

    Run(Session session, Compiled compiled, boolean analyze) {
        super(session);
        this.compiled = compiled;
        this.writes = new Writes(compiled.rules(), this);
        this.execution = new Execution(compiled.program(), this, analyze);
        this.parameters = new Object[compiled.parameters().size()];
    }

    @Override
    public Writes writes() {
        return writes;
    }

    Execution execution() {
        return execution;
    }

    /** Starts a run, which {@link #close} must end even if this fails. A value of unknown type is a text to be read. */
    void open(SqlType[] types, @Nullable Object[] values) {
        if (compiled.change() != null) {
            requireWritable(compiled.change());
        }
        execution.open(read(types, values));
    }

    /** The values of the parameters, in an array that is kept until the run is closed. */
    @Nullable
    Object[] read(SqlType[] types, @Nullable Object[] values) {
        for (int i = 0; i < parameters.length; i++) {
            Object value = values[i];
            if (value instanceof String text) {
                Texts.requireValid(text);
                if (types[i].kind() == TypeKind.UNKNOWN) {
                    value = TextForm.parse(compiled.parameters().get(i), text, this);
                }
            }
            parameters[i] = value;
        }
        return parameters;
    }

    /** Moves to the next row. After the last, the statement's constraints have been checked. */
    @Override
    public boolean next() {
        if (execution.next()) {
            return true;
        }
        writes.finish();
        return false;
    }

    /** Runs to the end, and returns the number of rows. */
    long exhaust() {
        long count = 0;
        while (next()) {
            count++;
        }
        return count;
    }

    @Override
    public void copyRow(@Nullable Object[] into, int offset) {
        List<Expr> values = compiled.values();
        for (int i = 0; i < values.size(); i++) {
            into[offset + i] = values.get(i).eval(execution);
        }
    }

    void close() {
        execution.close();
        writes.clear();
        Arrays.fill(parameters, null);
        closeView();
    }
}
