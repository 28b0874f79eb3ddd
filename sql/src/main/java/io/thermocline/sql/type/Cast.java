package io.thermocline.sql.type;

import java.util.List;

/** The way from one type to another. */
public record Cast(Conversion conversion, Volatility volatility) {
    /** The one cast that stands for all that leave the Java value as it is, so that callers can drop it. */
    public static final Cast IDENTITY = immutable((value, _) -> value);

    /** Converts a value that is not null. */
    @FunctionalInterface
    public interface Conversion {
        Object apply(Object value, Environment env);
    }

    static Cast immutable(Conversion conversion) {
        return new Cast(conversion, Volatility.IMMUTABLE);
    }

    static Cast stable(Conversion conversion) {
        return new Cast(conversion, Volatility.STABLE);
    }

    Cast then(Cast next) {
        if (equals(IDENTITY)) {
            return next;
        }
        if (next.equals(IDENTITY)) {
            return this;
        }
        return new Cast(
                (value, env) -> next.conversion.apply(conversion.apply(value, env), env),
                volatility.compareTo(next.volatility) > 0 ? volatility : next.volatility);
    }

    /** The cast of an array whose elements take this one. */
    Cast ofElements() {
        if (equals(IDENTITY)) {
            return this;
        }
        return new Cast(
                (array, env) -> ((List<?>) array)
                        .stream()
                                .map(element -> element == null ? null : conversion.apply(element, env))
                                .toList(),
                volatility);
    }
}
