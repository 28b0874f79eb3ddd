package io.thermocline.sql.syntax;

import io.thermocline.TablespaceKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement about the database's storage or settings, and not about its schema. */
public sealed interface Admin extends Ddl {
    /**
     * {@code CREATE TABLESPACE}.
     *
     * @param locations the directories as they were written; empty for the default
     * @param maxBytes null for no limit
     * @param compression any word; null if none was given
     */
    record CreateTablespace(
            Name name,
            TablespaceKind kind,
            List<String> locations,
            @Nullable Long maxBytes,
            @Nullable Name compression,
            boolean ifNotExists)
            implements Admin {}

    record AlterTablespace(Name name, Alteration alteration) implements Admin {}

    record DropTablespace(Name name, boolean ifExists, boolean includingContents) implements Admin {}

    /** The value is null for {@code RESET} and {@code TO DEFAULT}. */
    record AlterSystem(Name setting, @Nullable String value) implements Admin {}

    /** What {@code ALTER TABLESPACE} does. */
    sealed interface Alteration {}

    /** Null is {@code UNLIMITED}. */
    record SetMaxSize(@Nullable Long maxBytes) implements Alteration {}

    record AddLocation(String directory) implements Alteration {}

    record DropLocation(String directory) implements Alteration {}

    record RenameLocation(String directory, String newDirectory) implements Alteration {}

    record SetReadOnly(boolean readOnly) implements Alteration {}

    record SetOnline(boolean online) implements Alteration {}

    record RenameTo(Name newName) implements Alteration {}

    record Discard() implements Alteration {}
}
