package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.operator.Context;
import io.thermocline.sql.spill.RowTape;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A queue of rows that spills, and that costs nothing until it is used. */
final class Backlog {
    private final Context context;
    private final List<SqlType> types;
    private @Nullable RowTape tape;
    private RowTape.@Nullable Reader reader;
    private long waiting;

    Backlog(Context context, List<SqlType> types) {
        this.context = context;
        this.types = types;
    }

    void add(@Nullable Object[] row) {
        if (tape == null) {
            tape = new RowTape(context.spill(), types);
            reader = tape.reader();
        }
        tape.add(row);
        waiting++;
    }

    boolean isEmpty() {
        return waiting == 0;
    }

    @Nullable
    Object @Nullable [] take() {
        if (waiting == 0) {
            return null;
        }
        @Nullable Object[] row = new Object[types.size()];
        requireNonNull(reader).next(row);
        waiting--;
        return row;
    }

    void clear() {
        if (tape != null) {
            tape.close();
            tape = null;
            waiting = 0;
        }
    }
}
