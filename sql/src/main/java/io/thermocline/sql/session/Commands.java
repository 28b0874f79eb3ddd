package io.thermocline.sql.session;

import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.table.Restart;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs the statements that are about the session or its transaction. */
final class Commands {
    private final Session session;
    private final SessionTransaction transaction;

    Commands(Session session) {
        this.session = session;
        this.transaction = session.transaction;
    }

    Result run(Command command) {
        return switch (command) {
            case Command.Begin begin -> tagged("BEGIN", () -> begin(begin.modes()));
            case Command.Commit commit -> tagged("COMMIT", () -> end(transaction::commit, commit.chain()));
            case Command.Rollback rollback -> tagged("ROLLBACK", () -> end(transaction::rollback, rollback.chain()));
            case Command.Savepoint savepoint -> tagged("SAVEPOINT", () -> transaction.savepoint(savepoint.name()));
            case Command.RollbackTo rollback -> tagged("ROLLBACK", () -> transaction.rollbackTo(rollback.name()));
            case Command.Release release -> tagged("RELEASE", () -> transaction.release(release.name()));
            case Command.SetTransaction set -> atomically("SET", _ -> setModes(set.modes(), set.asDefault()));
            case Command.Assign assign -> atomically("SET", _ -> assign(assign));
            case Command.ResetAll _ -> atomically("RESET", _ -> transaction.resetAll());
            case Command.Show show -> show(show);
            case Command.Lock lock -> atomically("LOCK TABLE", txn -> lock(lock, txn));
            case Command.Analyze analyze -> atomically("ANALYZE", txn -> analyze(analyze.tables(), txn));
            case Command.Checkpoint _ -> tagged("CHECKPOINT", session.database.engine.storage()::checkpoint);
            case Command.Backup backup -> tagged("BACKUP", () -> BackupStatement.run(backup, session));
            case Command.Empty _ -> Result.ofCount("", 0);
        };
    }

    private static Result tagged(String tag, Runnable work) {
        work.run();
        return Result.ofCount(tag, 0);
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
            transaction.requireBlock("AND CHAIN");
        } else if (!transaction.inBlock()) {
            session.notice("there is no transaction in progress");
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

    static List<Column> columnsOf(Command.Show show) {
        return (show.setting() == null
                        ? Stream.of("name", "setting")
                        : Stream.of(show.setting().text()))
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

    private void lock(Command.Lock lock, Txn txn) {
        transaction.requireBlock("LOCK TABLE");
        for (QualifiedName name : lock.tables()) {
            locked(name, lock.mode(), lock.nowait() ? WhenLocked.FAIL : WhenLocked.WAIT, txn);
        }
    }

    private void analyze(List<QualifiedName> names, Txn txn) {
        Dictionary dictionary = session.schema.dictionary();
        List<QualifiedName> chosen = !names.isEmpty()
                ? names
                : dictionary.schemas().stream()
                        .flatMap(schema -> dictionary.relationsIn(schema.id()).stream()
                                .filter(TableDef.class::isInstance)
                                .map(table -> new QualifiedName(schema.name(), table.name(), SqlException.NO_POSITION)))
                        .toList();
        for (QualifiedName name : chosen) {
            session.checkCancelled();
            // The view keeps the stores that an online operation replaces meanwhile.
            try (View _ = txn.latest()) {
                session.database
                        .tables
                        .open(locked(name, TableLock.ACCESS_SHARE, WhenLocked.WAIT, txn))
                        .analyze();
            }
        }
    }

    private TableDef locked(QualifiedName name, TableLock mode, WhenLocked whenLocked, Txn txn) {
        Dictionary dictionary = session.schema.dictionary();
        if (!(dictionary.behind(session.searchPath().require(dictionary, name)) instanceof TableDef table)) {
            throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "\"" + name + "\" is not a table").at(name.position());
        }
        txn.lockTable(table.id(), mode, whenLocked);
        if (!dictionary.equals(session.schema.dictionary())) {
            throw new Restart();
        }
        return table;
    }
}
