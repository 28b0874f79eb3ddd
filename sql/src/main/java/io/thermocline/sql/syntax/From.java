package io.thermocline.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An item of a {@code FROM} clause. */
public sealed interface From {
    record Alias(Name name, List<Name> columns) {}

    /**
     * A table, view or common table.
     *
     * @param partition that of {@code PARTITION (p)}
     * @param only whether {@code ONLY} stands before it
     */
    record Named(
            QualifiedName name,
            @Nullable Alias alias,
            @Nullable Name partition,
            boolean only) implements From {
        public Named(QualifiedName name, @Nullable Alias alias) {
            this(name, alias, null, false);
        }
    }

    record Derived(Query query, boolean lateral, @Nullable Alias alias) implements From {}

    record FunctionCall(
            Term.Call call,
            boolean withOrdinality,
            @Nullable Alias alias) implements From {}

    /** A cross join is an inner one with no condition. */
    record Join(
            JoinType type,
            From left,
            From right,
            @Nullable Term on,
            List<Name> using,
            boolean natural,
            @Nullable Alias alias,
            int position)
            implements From {}

    enum JoinType {
        INNER,
        LEFT,
        RIGHT,
        FULL
    }
}
