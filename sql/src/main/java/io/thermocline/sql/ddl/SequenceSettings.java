package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Counter;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.syntax.SequenceOption;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings of a sequence while options are applied to them. What is not given follows from what is. */
final class SequenceSettings {
    private final @Nullable SequenceDef old;
    private SqlType type;
    private long increment = 1;
    private long cache = 1;
    private boolean cycle;

    // Null stands for the default.
    private @Nullable Long minimum;
    private @Nullable Long maximum;
    private @Nullable Long start;

    private SequenceOption.@Nullable Restart restart;

    /** Those of a new sequence, if {@code old} is null. */
    SequenceSettings(@Nullable SequenceDef old, SqlType type, List<SequenceOption> options) {
        this.old = old;
        this.type = type;
        for (SequenceOption option : options) {
            if (option instanceof SequenceOption.As(SqlType given)) {
                this.type = given;
            }
        }
        if (!this.type.kind().isInteger()) {
            throw invalid("sequence type must be smallint, integer, or bigint");
        }
        if (old != null) {
            increment = old.increment();
            cache = old.cache();
            cycle = old.cycle();
            start = old.start();
            // A bound that was only that of the type follows the type.
            minimum = old.minimum() == least(old.type()) ? least(this.type) : old.minimum();
            maximum = old.maximum() == greatest(old.type()) ? greatest(this.type) : old.maximum();
        }
        options.forEach(this::apply);
    }

    private void apply(SequenceOption option) {
        switch (option) {
            case SequenceOption.Increment given -> increment = given.value();
            case SequenceOption.Minimum given -> minimum = given.value();
            case SequenceOption.Maximum given -> maximum = given.value();
            case SequenceOption.Start given -> start = given.value();
            case SequenceOption.Cache given -> cache = given.value();
            case SequenceOption.Cycle given -> cycle = given.value();
            case SequenceOption.Restart given -> restart = given;
            case SequenceOption.Named given ->
                throw new SqlException(SqlState.SYNTAX_ERROR, "invalid sequence option SEQUENCE NAME")
                        .at(given.name().position());
            case SequenceOption.As _, SequenceOption.OwnedBy _ -> {
                // The constructor has the first, and the owner is no setting.
            }
        }
    }

    /** Checks the settings against each other. A sequence keeps its counter unless it is restarted. */
    SequenceDef define(long schemaId, String name, SchemaSession session) {
        if (increment == 0) {
            throw invalid("INCREMENT must not be zero");
        }
        long high = requireNonNullElse(maximum, increment > 0 ? greatest(type) : -1);
        long low = requireNonNullElse(minimum, increment > 0 ? 1 : least(type));
        requireOfType("MAXVALUE", high);
        requireOfType("MINVALUE", low);
        if (low >= high) {
            throw invalid("MINVALUE (" + low + ") must be less than MAXVALUE (" + high + ")");
        }
        long first = requireNonNullElse(start, increment > 0 ? low : high);
        requireWithin("START", first, low, high);
        if (cache <= 0) {
            throw invalid("CACHE (" + cache + ") must be greater than zero");
        }
        Counter counter = old != null && restart == null
                ? old.counter()
                : session.newCounter(restart == null ? first : requireNonNullElse(restart.value(), first));
        requireWithin("RESTART", counter.position().value(), low, high);
        return old == null
                ? new SequenceDef(
                        session.newId(),
                        schemaId,
                        name,
                        type,
                        first,
                        increment,
                        low,
                        high,
                        cache,
                        cycle,
                        null,
                        counter,
                        null)
                : new SequenceDef(
                        old.id(),
                        schemaId,
                        name,
                        type,
                        first,
                        increment,
                        low,
                        high,
                        cache,
                        cycle,
                        old.owner(),
                        counter,
                        old.comment());
    }

    private void requireOfType(String option, long value) {
        if (value < least(type) || value > greatest(type)) {
            throw invalid(option + " (" + value + ") is out of range for sequence data type " + type);
        }
    }

    private static void requireWithin(String option, long value, long low, long high) {
        if (value < low) {
            throw invalid(option + " value (" + value + ") cannot be less than MINVALUE (" + low + ")");
        }
        if (value > high) {
            throw invalid(option + " value (" + value + ") cannot be greater than MAXVALUE (" + high + ")");
        }
    }

    private static long greatest(SqlType type) {
        return switch (type.kind()) {
            case SMALLINT -> Short.MAX_VALUE;
            case INTEGER -> Integer.MAX_VALUE;
            default -> Long.MAX_VALUE;
        };
    }

    private static long least(SqlType type) {
        return -greatest(type) - 1;
    }

    private static SqlException invalid(String message) {
        return new SqlException(SqlState.INVALID_PARAMETER, message);
    }
}
