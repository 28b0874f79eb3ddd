package io.thermocline.sql.session;

import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.Txn;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the statements that are about the session or its transaction. */
final class Commands {
    private final Session session;
    private final SessionTransaction transaction;

    Commands(Session session) {
        this.session = session;
        this.transaction = session.transaction;
    }

    Prepared.Description describe(Command command, SqlType[] types) {
        if (command instanceof Command.Declare declare) {
            return new Prepared.Description(
                    session.prepare(declare.query().text()).describe(types).parameters(), List.of());
        }
        return new Prepared.Description(
                List.of(types),
                switch (command) {
                    case Command.Show show -> columnsOf(show);
                    case Command.Execute execute ->
                        session.statements().target(execute).columns();
                    case Command.Fetch fetch when !fetch.move() -> session.cursors.columnsOf(fetch);
                    default -> List.of();
                });
    }

    Result run(Command command, SqlType[] types, @Nullable Object[] values) {
        return switch (command) {
            case Command.Begin begin -> tagged("BEGIN", () -> begin(begin.modes()));
            case Command.Commit commit
            when session.client != null && transaction.hasFailed() ->
                tagged("ROLLBACK", () -> end(transaction::rollback, commit.chain()));
            case Command.Commit commit -> tagged("COMMIT", () -> end(transaction::commit, commit.chain()));
            case Command.Rollback rollback -> tagged("ROLLBACK", () -> end(transaction::rollback, rollback.chain()));
            case Command.Savepoint savepoint -> tagged("SAVEPOINT", () -> transaction.savepoint(savepoint.name()));
            case Command.RollbackTo rollback -> tagged("ROLLBACK", () -> transaction.rollbackTo(rollback.name()));
            case Command.Release release -> tagged("RELEASE", () -> transaction.release(release.name()));
            case Command.SetTransaction set -> atomically("SET", _ -> setModes(set.modes(), set.asDefault()));
            case Command.Assign assign -> atomically("SET", _ -> assign(assign));
            case Command.ResetAll _ -> atomically("RESET", _ -> transaction.resetAll());
            case Command.Show show -> show(show);
            case Command.Lock lock -> atomically("LOCK TABLE", txn -> new Maintenance(session).lock(lock, txn));
            case Command.Analyze analyze ->
                atomically("ANALYZE", txn -> new Maintenance(session).analyze(analyze.tables(), txn));
            case Command.Vacuum vacuum -> vacuum(vacuum);
            case Command.Checkpoint _ -> administrative("CHECKPOINT", session.database.engine.storage()::checkpoint);
            case Command.Backup backup -> administrative("BACKUP", () -> BackupStatement.run(backup, session));
            case Command.Copy copy -> Result.ofCount("COPY", new CopyStatement(session, copy).run());
            case Command.Prepare prepare ->
                usable("PREPARE", () -> session.statements().prepare(prepare));
            case Command.Execute execute -> session.statements().execute(execute);
            case Command.Deallocate drop ->
                usable(
                        drop.name() == null ? "DEALLOCATE ALL" : "DEALLOCATE",
                        () -> session.statements().deallocate(drop.name()));
            case Command.Declare declare ->
                usable("DECLARE CURSOR", () -> session.cursors.declare(declare, types, values));
            case Command.Fetch fetch -> session.cursors.fetch(fetch);
            case Command.Close close ->
                usable(
                        close.cursor() == null ? "CLOSE CURSOR ALL" : "CLOSE CURSOR",
                        () -> session.cursors.close(close.cursor()));
            case Command.Discard discard -> usable("DISCARD " + discard.what(), () -> discard(discard.what()));
            case Command.Unlisten _ -> usable("UNLISTEN", () -> {});
            case Command.Empty _ -> Result.ofCount("", 0);
        };
    }

    private static Result tagged(String tag, Runnable work) {
        work.run();
        return Result.ofCount(tag, 0);
    }

    private Result usable(String tag, Runnable work) {
        transaction.requireUsable();
        return tagged(tag, work);
    }

    private Result administrative(String tag, Runnable work) {
        session.identity.authority().requireAdministrator("run " + tag);
        return usable(tag, work);
    }

    private Result vacuum(Command.Vacuum vacuum) {
        Maintenance maintenance = new Maintenance(session);
        maintenance.vacuum(vacuum);
        return vacuum.analyze()
                ? atomically("VACUUM", txn -> maintenance.analyze(vacuum.tables(), txn))
                : Result.ofCount("VACUUM", 0);
    }

    private void discard(Command.Discard.What what) {
        switch (what) {
            case PLANS -> session.statements().discardPlans();
            case SEQUENCES -> session.schema.discardDrawn();
            case TEMP -> atomically("", session.schema::discardTemporary);
            case ALL -> {
                transaction.requireNoBlock("DISCARD ALL");
                session.cursors.close(null);
                session.statements().deallocate(null);
                session.advisoryLocks.unlockAll();
                session.schema.discardDrawn();
                atomically("", txn -> {
                    transaction.assign(Setting.SESSION_AUTHORIZATION.key(), null, false);
                    transaction.resetAll();
                    session.schema.discardTemporary(txn);
                });
            }
        }
    }

    private Result atomically(String tag, Consumer<Txn> work) {
        session.results.spoolAll();
        return session.executor.atomically((txn, _) -> {
            work.accept(txn);
            return session.executor.done(Result.ofCount(tag, 0));
        });
    }

    private void begin(Command.Modes modes) {
        transaction.beginBlock();
        setModes(modes, false);
    }

    private void end(Runnable ending, boolean chain) {
        Settings settings = transaction.settings();
        if (chain) {
            transaction.requireExplicit("AND CHAIN");
        } else if (!transaction.isExplicit()) {
            session.warn(SqlState.NO_ACTIVE_TRANSACTION, "there is no transaction in progress");
        }
        ending.run();
        if (chain) {
            begin(new Command.Modes(settings.isolation(), settings.readOnly()));
        }
    }

    private void setModes(Command.Modes modes, boolean asDefault) {
        if (!asDefault) {
            transaction.requireBlock("SET TRANSACTION");
        }
        if (modes.isolation() != null) {
            Setting setting = asDefault ? Setting.DEFAULT_TRANSACTION_ISOLATION : Setting.TRANSACTION_ISOLATION;
            transaction.assign(setting.key(), Setting.nameOf(modes.isolation()), false);
        }
        if (modes.readOnly() != null) {
            Setting setting = asDefault ? Setting.DEFAULT_TRANSACTION_READ_ONLY : Setting.TRANSACTION_READ_ONLY;
            transaction.assign(setting.key(), modes.readOnly().toString(), false);
        }
    }

    private void assign(Command.Assign assign) {
        String name = assign.setting().text();
        if (assign.local() || Setting.isOfTransaction(name)) {
            transaction.requireBlock(assign.local() ? "SET LOCAL" : "SET TRANSACTION");
        }
        Stream<String> values = assign.values().stream();
        if (Setting.find(name) == Setting.SEARCH_PATH) {
            values = values.map(Identifiers::quote);
        }
        transaction.assign(name, assign.values().isEmpty() ? null : values.collect(joining(", ")), assign.local());
    }

    private static List<Column> columnsOf(Command.Show show) {
        return (show.setting() == null
                        ? Stream.of("name", "setting")
                        : Stream.of(Setting.labelOf(show.setting().text())))
                .map(name -> new Column(name, SqlType.TEXT, null, null))
                .toList();
    }

    private Result show(Command.Show show) {
        transaction.requireUsable();
        List<String> values = show.setting() != null
                ? List.of(session.show(show.setting().text()))
                : new StatementContext(session)
                        .settings().entrySet().stream()
                                .flatMap(setting -> Stream.of(setting.getKey(), setting.getValue()))
                                .toList();
        return Result.of("SHOW", columnsOf(show), values);
    }
}
