package io.thermocline.sql.syntax;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One of the things between the parentheses of {@code CREATE TABLE}. */
public sealed interface TableElement {
    /**
     * At most one of {@code serial}, {@code defaultValue} and {@code identity} is given.
     *
     * @param constraints those written on the column, in the form that they would have on the table
     */
    record Column(
            Name name,
            SqlType type,
            boolean serial,
            boolean notNull,
            @Nullable Source<Term> defaultValue,
            @Nullable Identity identity,
            List<Constraint> constraints)
            implements TableElement {}

    record Identity(boolean always, List<SequenceOption> options) {}

    record Like(QualifiedName table, Set<Copied> including) implements TableElement {}

    /** What {@code LIKE} may copy besides names, types and {@code NOT NULL}. */
    enum Copied {
        COMMENTS,
        CONSTRAINTS,
        DEFAULTS,
        IDENTITY,
        INDEXES
    }

    sealed interface Constraint extends TableElement {
        @Nullable
        Name name();
    }

    record Check(@Nullable Name name, Source<Term> condition) implements Constraint {}

    /** {@code PRIMARY KEY} or {@code UNIQUE}. */
    record Key(@Nullable Name name, boolean primary, List<Name> columns, int position) implements Constraint {}

    /** With no {@code parentColumns}, it refers to the primary key. */
    record ForeignKey(
            @Nullable Name name,
            List<Name> columns,
            QualifiedName parent,
            List<Name> parentColumns,
            boolean matchFull,
            Action onDelete,
            Action onUpdate)
            implements Constraint {}

    enum Action {
        NO_ACTION,
        RESTRICT,
        CASCADE,
        SET_NULL,
        SET_DEFAULT
    }
}
