package io.thermocline.sql.function;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arguments of one call, for bodies that take many of them, or nulls, or need to know their types. */
public final class Arguments {
    private final Call call;
    private final @Nullable Object[] values;
    private final Environment environment;

    Arguments(Call call, @Nullable Object[] values, Environment environment) {
        this.call = call;
        this.values = values;
        this.environment = environment;
    }

    /** The values, followed by the defaults of the parameters that the call leaves out. */
    static @Nullable Object[] complete(@Nullable Object[] values, List<Object> defaults) {
        if (defaults.isEmpty()) {
            return values;
        }
        @Nullable Object[] all = new Object[values.length + defaults.size()];
        System.arraycopy(values, 0, all, 0, values.length);
        for (int i = 0; i < defaults.size(); i++) {
            all[values.length + i] = defaults.get(i);
        }
        return all;
    }

    String functionName() {
        return call.name();
    }

    public Environment environment() {
        return environment;
    }

    public int count() {
        return values.length;
    }

    SqlType type(int index) {
        return call.parameter(index);
    }

    public boolean isNull(int index) {
        return values[index] == null;
    }

    public @Nullable Object orNull(int index) {
        return values[index];
    }

    public Object get(int index) {
        return requireNonNull(values[index]);
    }

    public String text(int index) {
        return (String) get(index);
    }

    public long integer(int index) {
        return (Long) get(index);
    }

    double real(int index) {
        return (Double) get(index);
    }

    public List<?> array(int index) {
        return (List<?>) get(index);
    }

    /** The argument as a client would see it. */
    String printed(int index) {
        return TextForm.format(type(index), get(index), environment.zone());
    }
}
