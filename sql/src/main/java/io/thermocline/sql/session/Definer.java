package io.thermocline.sql.session;

import io.thermocline.catalog.Engine;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.bind.Compiled;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.ddl.DdlRunner;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.table.Tables;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.time.Instant;
import java.util.List;

/** Runs one statement that defines or drops something. */
final class Definer extends StatementContext implements DdlContext {
    Definer(Session session) {
        super(session);
    }

    Result run(Ddl statement, Txn txn, Instant now) {
        String command = DdlRunner.command(statement);
        requireWritable(command);
        begin(txn, now);
        session.schema.createAs(authority().roleId());
        return Result.ofCount(command, DdlRunner.run(statement, this));
    }

    @Override
    public Tables tables() {
        return session.database.tables;
    }

    @Override
    public Engine engine() {
        return session.database.engine;
    }

    @Override
    public Jobs jobs() {
        return session.database.jobs.of(session.id());
    }

    @Override
    public boolean inBlock() {
        return session.transaction.inBlock();
    }

    @Override
    public boolean isRestoring() {
        return session.transaction.settings().isRestoring();
    }

    @Override
    public void separately(Runnable step) {
        session.transaction.commit();
        beginAnew();
        try {
            step.run();
            session.transaction.commit();
        } finally {
            session.transaction.abandon();
            beginAnew();
        }
    }

    private void beginAnew() {
        begin(session.transaction.current(statementTime()), statementTime());
    }

    @Override
    public void notice(String message) {
        session.notice(message);
    }

    @Override
    public Described describe(Query query) {
        return session.executor
                .compiler(schema().dictionary(), transaction(), List.of(), _ -> true)
                .describe(query);
    }

    /** The query's locks are held, since it has been described. */
    @Override
    public long insertInto(TableDef table, Query query) {
        try (View view = transaction().view()) {
            Compiled compiled =
                    session.executor.compileFor(view, transaction(), compiler -> compiler.compileInsert(table, query));
            Run run = new Run(session, compiled, false);
            run.begin(transaction(), statementTime());
            run.readThrough(transaction().view());
            try {
                run.open(new SqlType[0], new Object[0]);
                return run.exhaust();
            } finally {
                run.close();
            }
        }
    }
}
