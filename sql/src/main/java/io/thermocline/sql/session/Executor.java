package io.thermocline.sql.session;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.Compiled;
import io.thermocline.sql.bind.Compiler;
import io.thermocline.sql.bind.Surroundings;
import io.thermocline.sql.operator.PlanText;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.syntax.Change;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.Statement;
import io.thermocline.sql.table.Restart;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes a session's statements through their life. A statement that fails undoes only itself. */
final class Executor {
    private static final List<Column> PLAN_COLUMNS = List.of(new Column("QUERY PLAN", SqlType.TEXT, null, null));

    /** One try at a statement. It ends a transaction that the statement has to itself. */
    @FunctionalInterface
    interface Attempt<T> {
        T run(Txn txn, Instant now);
    }

    private final Session session;
    private final SessionTransaction transaction;

    Executor(Session session) {
        this.session = session;
        this.transaction = session.transaction;
    }

    Result execute(Prepared prepared, SqlType[] types, @Nullable Object[] values) {
        prepared.watch.reset();
        session.statementText = prepared.entry.text;
        if (prepared.streaming != null) {
            prepared.streaming.spool();
        }
        return switch (prepared.statement()) {
            case Query _, Change _ -> atomically((txn, now) -> run(prepared, types, values, txn, now));
            case Statement.Explain explain ->
                atomically((txn, now) -> done(explain(explain, prepared, types, values, txn, now)));
            case Ddl ddl -> {
                session.results.spoolAll();
                yield atomically((txn, now) -> done(new Definer(session).run(ddl, txn, now)));
            }
            case Command command -> new Commands(session).run(command, types, values);
        };
    }

    Prepared.Description describe(Prepared prepared, SqlType[] types) {
        prepared.watch.reset();
        Statement statement = prepared.statement();
        if (statement instanceof Command command) {
            return new Commands(session).describe(command, types);
        }
        if (statement instanceof Ddl) {
            return new Prepared.Description(List.of(types), List.of());
        }
        Compiled compiled =
                atomically((txn, _) -> done(variant(prepared, types, txn).compiled()));
        return new Prepared.Description(
                compiled.parameters(), statement instanceof Statement.Explain ? PLAN_COLUMNS : compiled.columns());
    }

    <T> T atomically(Attempt<T> attempt) {
        while (true) {
            session.checkCancelled();
            Instant now = session.database.clock.instant();
            Txn txn = transaction.current(now);
            SessionTransaction.Mark mark = transaction.markStatement();
            try {
                return attempt.run(txn, now);
            } catch (Restart e) {
                transaction.undo(mark);
                session.results.spoolAll();
            } catch (RuntimeException e) {
                SqlException failure = SqlException.of(e).shownTo(session.identity.authority());
                transaction.fail(mark, failure);
                // An error tells of rows too: that a key is taken, say.
                txn.confirmReads();
                throw failure;
            }
        }
    }

    /** Ends a statement that has succeeded. */
    <T> T done(T outcome) {
        if (transaction.inBlock()) {
            transaction.confirmReads();
        } else {
            transaction.commit();
        }
        return outcome;
    }

    private Result run(Prepared prepared, SqlType[] types, @Nullable Object[] values, Txn txn, Instant now) {
        Run run = start(prepared, types, values, txn, now);
        String command = commandOf(prepared.statement());
        Result result;
        try {
            if (prepared.promised != null) {
                NamedStatements.requireSameTypes(prepared.promised, run.compiled.columns());
            }
            run.open(types, values);
            if (prepared.returnsRows()) {
                result = new Result(command, run.compiled.columns());
                if (result.fill(run)) {
                    return run.compiled.hasEffects()
                            ? recorded(result, prepared, run)
                            : streamed(result, prepared, run);
                }
                result.countRows(0);
            } else {
                result = Result.ofCount(command, run.exhaust());
            }
        } catch (RuntimeException e) {
            run.close();
            throw e;
        }
        run.close();
        // A change that shows no rows may build on unsynced commits, and its own commit waits for them.
        // To wait here, with its locks, would leave one commit to each sync on a row that all want.
        return result.hasRows() || !transaction.inBlock() ? done(result) : result;
    }

    /** A statement with effects ends before its first row is seen, so that it fails or succeeds as a whole. */
    private Result recorded(Result result, Prepared prepared, Run run) {
        Remainder rest = new Remainder(session, prepared, run, null);
        try {
            result.countRows(rest.record());
            result.continueWith(rest);
            return done(result);
        } catch (RuntimeException e) {
            rest.release();
            throw e;
        }
    }

    private Result streamed(Result result, Prepared prepared, Run run) {
        run.transaction().confirmReads();
        result.continueWith(new Remainder(session, prepared, run, transaction.inBlock() ? null : transaction.detach()));
        return result;
    }

    /** Takes the locks, finds a plan that holds under them, and only then decides what the statement sees. */
    private Run start(Prepared prepared, SqlType[] types, @Nullable Object[] values, Txn txn, Instant now) {
        Run run = prepared.run;
        if (run == null || !isReusable(requireNonNull(prepared.variant), types, values, txn)) {
            prepared.variant = variant(prepared, types, txn);
            run = new Run(session, prepared.variant.compiled(), false);
            prepared.run = run;
        }
        View view = txn.view();
        // Readers take no lock that the switch of an online operation waits for.
        if (!requireNonNull(prepared.variant).premises().dictionary().equals(session.schema.dictionary())) {
            view.close();
            throw new Restart();
        }
        if (transaction.settings().isolation() != IsolationLevel.READ_COMMITTED
                && run.compiled.indexFillers().stream().anyMatch(filler -> isNewerThan(view, filler, txn))) {
            run = new Run(
                    session, compileFor(view, txn, compiler -> compiler.compile(planned(prepared)), types), false);
        }
        run.begin(txn, now);
        run.readThrough(view);
        return run;
    }

    private boolean isReusable(PlanCache.Variant variant, SqlType[] types, @Nullable Object[] values, Txn txn) {
        PlanCache.Premises premises = variant.premises();
        for (int i = 0; i < premises.parameters().size(); i++) {
            boolean untypedNull = values[i] == null && types[i].kind() == TypeKind.UNKNOWN;
            if (!untypedNull && !types[i].equals(premises.parameters().get(i))) {
                return false;
            }
        }
        return premises.dictionary().equals(session.schema.dictionary())
                && premises.roleId() == session.identity.authority().roleId()
                && premises.path().equals(session.searchPath())
                && premises.zone().equals(session.zone())
                && holds(variant, txn);
    }

    /** Takes a plan's locks, and tells whether it is still good. */
    private boolean holds(PlanCache.Variant variant, Txn txn) {
        List<Compiled.Lock> locks = variant.compiled().locks();
        for (int i = 0; i < locks.size(); i++) {
            txn.lockTable(locks.get(i).relationId(), locks.get(i).mode(), WhenLocked.WAIT);
        }
        requireCurrent(variant.premises().dictionary());
        return variant.compiled().isWellChosen();
    }

    private void requireCurrent(Dictionary dictionary) {
        if (!dictionary.equals(session.schema.dictionary())) {
            throw new Restart();
        }
    }

    private PlanCache.Variant variant(Prepared prepared, SqlType[] types, Txn txn) {
        List<SqlType> parameters = List.of(Arrays.copyOf(types, prepared.parameterCount()));
        PlanCache.Premises premises = new PlanCache.Premises(
                session.schema.dictionary(),
                session.identity.authority().roleId(),
                session.searchPath(),
                session.zone(),
                parameters);
        PlanCache.Variant variant = prepared.entry.find(premises);
        if (variant == null || !holds(variant, txn)) {
            Compiler compiler = compiler(premises.dictionary(), txn, parameters, _ -> true);
            // The planner samples stores, which an online operation may drop whatever its locks. A view keeps them.
            try (View _ = txn.latest()) {
                variant = new PlanCache.Variant(premises, compiler.compile(planned(prepared)));
            }
            prepared.entry.add(variant);
        }
        return variant;
    }

    /** Compiles for a snapshot that may be older than some indexes, which lack the rows that only it still sees. */
    Compiled compileFor(View view, Txn txn, Function<Compiler, Compiled> work, SqlType... types) {
        boolean snapshot = transaction.settings().isolation() != IsolationLevel.READ_COMMITTED;
        return work.apply(compiler(
                session.schema.dictionary(),
                txn,
                List.of(types),
                index -> !(snapshot && isNewerThan(view, index.placement().filledBy(), txn))));
    }

    private static boolean isNewerThan(View view, long filler, Txn txn) {
        return filler != 0 && (view.predates(filler) || (txn.hasWritten() && filler == txn.id()));
    }

    Compiler compiler(Dictionary dictionary, Txn txn, List<SqlType> parameters, Predicate<IndexDef> usable) {
        Consumer<Compiled.Lock> locker = lock -> {
            txn.lockTable(lock.relationId(), lock.mode(), WhenLocked.WAIT);
            requireCurrent(dictionary);
        };
        return new Compiler(
                new Surroundings(
                        session.identity.authority().under(dictionary),
                        session.searchPath(),
                        session.zone(),
                        session.database.tables,
                        locker,
                        usable),
                parameters);
    }

    private Result explain(
            Statement.Explain explain,
            Prepared prepared,
            SqlType[] types,
            @Nullable Object[] values,
            Txn txn,
            Instant now) {
        Run plain = start(prepared, types, values, txn, now);
        Run run = new Run(session, plain.compiled, explain.analyze());
        List<String> lines = new ArrayList<>();
        try {
            long start = System.nanoTime();
            run.begin(txn, now);
            if (!explain.analyze()) {
                run.execution().assume(run.read(types, values));
            } else {
                run.readThrough(txn.view());
                run.open(types, values);
                for (Object[] row = new Object[run.compiled.columns().size()]; run.next(); ) {
                    run.copyRow(row, 0);
                }
            }
            double millis = (System.nanoTime() - start) / 1e6;
            lines.addAll(PlanText.explain(run.execution(), explain.costs(), explain.timing()));
            if (explain.analyze() && explain.timing()) {
                lines.add(String.format(Locale.ROOT, "Execution Time: %.3f ms", millis));
            }
        } finally {
            run.close();
            plain.close();
        }
        return Result.of("EXPLAIN", PLAN_COLUMNS, lines);
    }

    private static Statement planned(Prepared prepared) {
        return prepared.statement() instanceof Statement.Explain explain ? explain.statement() : prepared.statement();
    }

    private static String commandOf(Statement statement) {
        return switch (statement) {
            case Change.Insert _ -> "INSERT";
            case Change.Update _ -> "UPDATE";
            case Change.Delete _ -> "DELETE";
            default -> "SELECT";
        };
    }
}
