package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A value that is known before the statement runs. */
public record Constant(@Nullable Object value, SqlType type) implements Expr {
    public static final Constant TRUE = new Constant(true, SqlType.BOOLEAN);
    public static final Constant FALSE = new Constant(false, SqlType.BOOLEAN);

    private static final int MAX_SHOWN_CHARS = 200;

    @Override
    public @Nullable Object eval(Frame frame) {
        return value;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Constant that && type.equals(that.type) && Objects.deepEquals(value, that.value);
    }

    @Override
    public int hashCode() {
        return value instanceof byte[] bytes ? Arrays.hashCode(bytes) : Objects.hashCode(value);
    }

    @Override
    public String toString() {
        if (value == null || value instanceof Boolean) {
            return value == null ? "NULL" : value.toString();
        }
        String text = TextForm.format(type, value, ZoneOffset.UTC);
        String shown = text.length() > MAX_SHOWN_CHARS ? text.substring(0, MAX_SHOWN_CHARS) + "..." : text;
        return type.kind().isNumber() ? shown : "'" + shown.replace("'", "''") + "'";
    }
}
