package io.thermocline.sql.ddl;

import io.thermocline.catalog.Engine;
import io.thermocline.io.SqlState;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.SearchPath;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.table.Tables;
import java.time.Duration;
import java.util.List;

/** What a definition needs of its session. {@link #view} is not for it: it works on the latest rows. */
public interface DdlContext extends Context {
    /** The columns of a query's result, and the relations that it names. */
    record Described(List<ColumnDef> columns, List<Formula.Reference> references) {}

    SchemaSession schema();

    SearchPath searchPath();

    Tables tables();

    Engine engine();

    /** What is started here belongs to this session. */
    Jobs jobs();

    /** Whether the statement is inside a transaction block. */
    boolean inBlock();

    /** The session's limit on a wait for a lock. */
    Duration lockTimeout();

    /**
     * Commits the statement's work so far, which releases its locks, and then runs a step in a transaction of its own.
     * Not for a statement in a transaction block.
     */
    void separately(Runnable step);

    void notice(String message);

    void warn(SqlState state, String message);

    /** That of the current role. */
    Authority authority();

    /** The role that the session has without {@code SET ROLE}. */
    long sessionRoleId();

    /** Whether a dump is being loaded, as each says by turning {@code check_function_bodies} off. */
    boolean isRestoring();

    /** Binds a query, and locks what it reads. */
    Described describe(Query query);

    /** Fills a table that is in the dictionary, and returns the number of rows. */
    long insertInto(TableDef table, Query query);
}
