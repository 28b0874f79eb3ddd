package io.thermocline.sql.reshape;

import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.table.IndexLoad;
import io.thermocline.sql.table.TableWork;
import io.thermocline.sql.table.Tables;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Stores;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.WhenLocked;
import java.util.function.BiFunction;

/** Builds one index outside a transaction block. */
final class IndexBuilder {
    /** So few rows are indexed in about the time that going online would keep writers waiting. */
    private static final long MAX_OFFLINE_PAGES = 16;

    /** A row is read, entered and checked. */
    private static final int PASSES = 3;

    private final DdlContext context;
    private final Tables tables;
    private final long tableId;
    private final IndexDef index;

    IndexBuilder(DdlContext context, long tableId, IndexDef index) {
        this.context = context;
        this.tables = context.tables();
        this.tableId = tableId;
        this.index = index;
    }

    void build() {
        TableDef table = latest();
        Txn own = context.transaction();
        if (table.isTemporary()
                || (isSmall(table) && own.lockTable(tableId, TableLock.SHARE_ROW_EXCLUSIVE, WhenLocked.SKIP))) {
            TableDef built = tables.withStores(own, latest().withIndex(progressed(index, own.id(), true)));
            new TableWork(tables, context).buildIndex(built, indexIn(built));
            context.schema().put(built);
            return;
        }
        own.setIsolation(IsolationLevel.READ_COMMITTED);
        long rows = Reshaper.estimateRows(context, table.layout().partitions());
        try (Jobs.Job job = context.jobs().start("create index", index.name(), PASSES * rows)) {
            Leftovers.guard(context, tableId, () -> buildOnline(job));
        }
    }

    private boolean isSmall(TableDef table) {
        Stores stores = context.engine().storage().transactions().stores();
        return table.layout().partitions().stream()
                        .mapToLong(partition -> stores.get(partition.store()).pages())
                        .sum()
                <= MAX_OFFLINE_PAGES;
    }

    private void buildOnline(Jobs.Job job) {
        job.phase("waiting for writers");
        enterTablespaces(latest());
        TableDef table = Patience.holding(context, tableId, TableLock.SHARE, this::addUnready);
        enterTablespaces(table);
        try (IndexLoad load = new IndexLoad(tables.open(table), index.id(), context)) {
            job.phase("loading");
            load.load(job::advance);
            job.phase("waiting for writers");
            Patience.holding(context, tableId, TableLock.SHARE, () -> true);
            job.phase("checking");
            load.weed(job::advance);
        }
        // All sessions wait for this commit's sync, which should not find all of the load still to do.
        context.engine()
                .storage()
                .log()
                .awaitConfirmed(context.engine().storage().log().endPosition());
        amend((transaction, latest) -> latest.withIndex(progressed(indexIn(latest), transaction.id(), true)));
    }

    private TableDef addUnready() {
        // Rows may have created partitions by now. A wait inside the change would be hidden from the search for
        // deadlocks.
        enterTablespaces(latest());
        return amend((transaction, latest) ->
                tables.withStores(context.transaction(), transaction, latest.withIndex(progressed(index, 0, false))));
    }

    private void enterTablespaces(TableDef table) {
        IndexDef.Placement placement = index.placement();
        for (PartitionDef partition : table.layout().partitions()) {
            boolean writes = !placement.global() && placement.space() == IndexDef.Placement.WITH_DATA;
            tables.tablespace(partition.space()).enter(context.transaction(), writes);
        }
        if (placement.global() || placement.space() != IndexDef.Placement.WITH_DATA) {
            tables.tablespace(placement.global() ? tables.spaceOfGlobal(index, table.layout()) : placement.space())
                    .enter(context.transaction(), true);
        }
    }

    private TableDef latest() {
        return context.schema().dictionary().table(tableId);
    }

    private TableDef amend(BiFunction<Txn, TableDef, TableDef> change) {
        return context.schema().amend(context.transaction(), tableId, change);
    }

    private IndexDef indexIn(TableDef table) {
        return table.indexes().stream()
                .filter(each -> each.id() == index.id())
                .findFirst()
                .orElseThrow();
    }

    private static IndexDef progressed(IndexDef index, long filledBy, boolean ready) {
        return index.withPlacement(index.placement().withProgress(filledBy, ready));
    }
}
