package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import org.jspecify.annotations.Nullable;

/** A column: a place in the {@link Frame}. The name is only for people. */
public record Slot(int index, SqlType type, String name) implements Expr {
    @Override
    public @Nullable Object eval(Frame frame) {
        return frame.slots[index];
    }

    public void set(Frame frame, @Nullable Object value) {
        frame.slots[index] = value;
    }

    @Override
    public String toString() {
        return name;
    }
}
