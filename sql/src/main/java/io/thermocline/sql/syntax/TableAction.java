package io.thermocline.sql.syntax;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One step of {@code ALTER TABLE}. */
public sealed interface TableAction {
    record AddColumn(TableElement.Column column, boolean ifNotExists) implements TableAction {}

    record DropColumn(Name column, boolean ifExists, boolean cascade) implements TableAction {}

    record SetType(Name column, SqlType type, @Nullable Term using) implements TableAction {}

    /** With no value it is {@code DROP DEFAULT}. */
    record SetDefault(Name column, @Nullable Source<Term> value) implements TableAction {}

    record SetNotNull(Name column, boolean notNull) implements TableAction {}

    record AddIdentity(Name column, TableElement.Identity identity) implements TableAction {}

    /** {@code always} is null if it stays as it is. */
    record AlterIdentity(Name column, @Nullable Boolean always, List<SequenceOption> options) implements TableAction {}

    record DropIdentity(Name column, boolean ifExists) implements TableAction {}

    record AddConstraint(TableElement.Constraint constraint) implements TableAction {}

    record DropConstraint(Name constraint, boolean ifExists, boolean cascade) implements TableAction {}
}
