package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import org.jspecify.annotations.Nullable;

/** A value that the client gives with each run. */
public record Parameter(int index, SqlType type) implements Expr {
    @Override
    public @Nullable Object eval(Frame frame) {
        return frame.parameters[index];
    }

    @Override
    public String toString() {
        return "$" + (index + 1);
    }
}
