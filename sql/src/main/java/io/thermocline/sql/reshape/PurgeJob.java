package io.thermocline.sql.reshape;

import io.thermocline.catalog.Engine;
import io.thermocline.io.Job;
import io.thermocline.io.RefusedException;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.schema.Losses;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaStore;
import io.thermocline.sql.table.Purge;
import io.thermocline.sql.table.Tables;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;

/** Purges global indexes in the background: once after each loss of rows, and not otherwise. It also removes {@link Leftovers}. */
public final class PurgeJob implements Job {
    public static final String NAME = "index-purger";

    private record Running(Purge purge, Jobs.Job job) {}

    private final Engine engine;
    private final SchemaStore schemas;
    private final Tables tables;
    private final Jobs jobs;

    /** By table. */
    private final Map<Long, Running> running = new TreeMap<>();

    /** Those that have met no obstacle since the losses were last listed. They take turns. */
    private final Deque<Running> turns = new ArrayDeque<>();

    public PurgeJob(Engine engine, SchemaStore schemas, Tables tables, Jobs jobs) {
        this.engine = engine;
        this.schemas = schemas;
        this.tables = tables;
        this.jobs = jobs;
    }

    @Override
    public synchronized boolean step() {
        try {
            int ticket = engine.enter();
            try {
                takeTurn();
            } catch (Error e) {
                engine.storage().fuse().blow(e);
                throw e;
            } finally {
                engine.leave(ticket);
            }
        } catch (RefusedException _) {
            // A lock, a tablespace that is offline or read only, or a database that has stopped: all need time.
        }
        return !turns.isEmpty();
    }

    private void takeTurn() {
        if (turns.isEmpty()) {
            Leftovers.removeAbandoned(schemas, tables, engine.storage().transactions());
            schemas.losses().list().forEach((tableId, loss) -> running.computeIfAbsent(tableId, _ -> start(loss)));
            turns.addAll(running.values());
        }
        Running next = turns.poll();
        if (next == null) {
            return;
        }
        if (next.purge.step(next.job::advance)) {
            turns.add(next);
        } else {
            schemas.losses().settle(next.purge.loss());
            running.remove(next.purge.loss().tableId());
            next.job.close();
        }
    }

    private Running start(Losses.Loss loss) {
        Relation table = schemas.committed().find(loss.tableId());
        Jobs.Job job = jobs.start("purge global indexes", table == null ? "" : table.name(), 0);
        job.phase("purging");
        return new Running(new Purge(tables, schemas::committed, loss), job);
    }
}
