package io.thermocline.sql.syntax;

import io.thermocline.sql.type.SqlType;
import org.jspecify.annotations.Nullable;

/** An option of a sequence or an identity column. A list of them has at most one of each kind. */
public sealed interface SequenceOption {
    record As(SqlType type) implements SequenceOption {}

    record Increment(long value) implements SequenceOption {}

    /** Null is {@code NO MINVALUE}. */
    record Minimum(@Nullable Long value) implements SequenceOption {}

    /** Null is {@code NO MAXVALUE}. */
    record Maximum(@Nullable Long value) implements SequenceOption {}

    record Start(long value) implements SequenceOption {}

    /** Null restarts at the start value. */
    record Restart(@Nullable Long value) implements SequenceOption {}

    record Cache(long value) implements SequenceOption {}

    record Cycle(boolean value) implements SequenceOption {}

    /** Both are null for {@code OWNED BY NONE}. */
    record OwnedBy(@Nullable QualifiedName table, @Nullable Name column) implements SequenceOption {}

    /** {@code SEQUENCE NAME}, which names the sequence of an identity column. */
    record Named(QualifiedName name) implements SequenceOption {}
}
