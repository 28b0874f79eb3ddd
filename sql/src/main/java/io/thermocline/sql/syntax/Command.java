package io.thermocline.sql.syntax;

import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.TableLock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement about the session or its transaction. */
public sealed interface Command extends Statement {
    /** What is null stays as it is. {@code READ UNCOMMITTED} is {@code READ COMMITTED}, as in PostgreSQL. */
    record Modes(
            @Nullable IsolationLevel isolation, @Nullable Boolean readOnly) {}

    record Begin(Modes modes) implements Command {}

    record Commit(boolean chain) implements Command {}

    record Rollback(boolean chain) implements Command {}

    record Savepoint(String name) implements Command {}

    record RollbackTo(String name) implements Command {}

    record Release(String name) implements Command {}

    /** {@code SET TRANSACTION}, or with {@code asDefault}, {@code SET SESSION CHARACTERISTICS AS TRANSACTION}. */
    record SetTransaction(Modes modes, boolean asDefault) implements Command {}

    /**
     * Also {@code RESET name} and {@code TO DEFAULT}, which have no values; {@code SET TIME ZONE}, which sets
     * {@code timezone}; and {@code SET SCHEMA}, which sets {@code search_path}.
     */
    record Assign(Name setting, List<String> values, boolean local) implements Command {}

    record ResetAll() implements Command {}

    /** {@code SHOW ALL} has no name. {@code SHOW TRANSACTION ISOLATION LEVEL} shows {@code transaction_isolation}. */
    record Show(@Nullable Name setting) implements Command {}

    record Lock(List<QualifiedName> tables, TableLock mode, boolean nowait) implements Command {}

    /** With no tables named, all. */
    record Analyze(List<QualifiedName> tables) implements Command {}

    record Checkpoint() implements Command {}

    record Backup(String directory, @Nullable Long keep) implements Command {}

    /** Nothing to do: only space, comments or a semicolon, or {@code OWNER TO} in a database that has one user. */
    record Empty() implements Command {}
}
