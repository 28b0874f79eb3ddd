package io.thermocline.sql.function;

import io.thermocline.sql.type.Environment;
import org.jspecify.annotations.Nullable;

/** The code of a {@link Routine}. The two common shapes take their arguments without an array, and are strict. */
public sealed interface Body {
    @FunctionalInterface
    non-sealed interface Unary extends Body {
        @Nullable
        Object apply(Object a, Environment e);
    }

    @FunctionalInterface
    non-sealed interface Binary extends Body {
        @Nullable
        Object apply(Object a, Object b, Environment e);
    }

    @FunctionalInterface
    non-sealed interface General extends Body {
        /** Neither keeps nor changes the array, so the caller may use it again. */
        @Nullable
        Object apply(@Nullable Object[] arguments, Environment e);
    }
}
