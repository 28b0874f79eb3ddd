package io.thermocline.sql.syntax;

import io.thermocline.sql.type.SqlType;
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

    record Vacuum(List<QualifiedName> tables, boolean analyze) implements Command {}

    record Prepare(Name name, List<SqlType> types, Source<Statement> statement) implements Command {}

    record Execute(Name name, List<Term> arguments) implements Command {}

    /** With no name, all. */
    record Deallocate(@Nullable Name name) implements Command {}

    record Discard(What what) implements Command {
        public enum What {
            ALL,
            PLANS,
            SEQUENCES,
            TEMP
        }

        static Discard of(Name word) {
            return new Discard(
                    switch (word.text()) {
                        case "all" -> What.ALL;
                        case "plans" -> What.PLANS;
                        case "sequences" -> What.SEQUENCES;
                        case "temp", "temporary" -> What.TEMP;
                        default ->
                            throw SyntaxErrors.of("DISCARD takes ALL, PLANS, SEQUENCES or TEMP", word.position());
                    });
        }
    }

    /** A cursor that is to {@code hold} outlasts its transaction. */
    record Declare(Name name, boolean hold, Source<Query> query) implements Command {}

    /** {@code FETCH}, or {@code MOVE}, which only counts the rows. */
    record Fetch(Name cursor, long count, boolean move) implements Command {}

    /** With no name, all. */
    record Close(@Nullable Name cursor) implements Command {}

    /**
     * It has either a table or a query.
     *
     * @param file null if the rows travel to or from the client
     */
    record Copy(
            @Nullable QualifiedName table,
            List<Name> columns,
            @Nullable Source<Statement> query,
            boolean inbound,
            @Nullable String file,
            CopyFormat format)
            implements Command {}

    /** Pools send it to reset a session. None can be listening, so there is nothing to undo. */
    record Unlisten() implements Command {}

    /** Nothing to do: only space, comments or a semicolon. */
    record Empty() implements Command {}
}
