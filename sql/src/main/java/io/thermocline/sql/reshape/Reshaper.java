package io.thermocline.sql.reshape;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.admin.Jobs;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.table.Backfill;
import io.thermocline.sql.table.Tables;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Stores;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.Txn;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The online operations. The caller has checked the statement, which is not in a transaction block, and holds the table
 * in {@code SHARE UPDATE EXCLUSIVE}.
 */
public final class Reshaper {
    private final DdlContext context;
    private final Tables tables;
    private final long tableId;
    private final Set<Long> sourceIds;

    private Reshaper(DdlContext context, TableDef table, List<PartitionDef> sources) {
        this.context = context;
        this.tables = context.tables();
        this.tableId = table.id();
        this.sourceIds = sources.stream().map(PartitionDef::id).collect(Collectors.toUnmodifiableSet());
    }

    /**
     * Replaces the sources by the targets, which have no stores yet, and commits that.
     *
     * @param kind the operation, as {@code sys.jobs} names it
     */
    public static void reshape(
            DdlContext context, String kind, TableDef table, List<PartitionDef> sources, List<PartitionDef> targets) {
        context.transaction().setIsolation(IsolationLevel.READ_COMMITTED);
        Tables tables = context.tables();
        for (PartitionDef partition :
                Stream.concat(sources.stream(), targets.stream()).toList()) {
            tables.tablespace(partition.space()).enter(context.transaction(), true);
        }
        for (IndexDef index : table.indexes()) {
            if (index.hasLocalTrees() && index.placement().space() != IndexDef.Placement.WITH_DATA) {
                tables.tablespace(index.placement().space()).enter(context.transaction(), true);
            }
        }
        String object = table.layout().partitioning() == null
                ? table.name()
                : table.name() + sources.stream().map(PartitionDef::name).collect(joining(", ", " (", ")"));
        try (Jobs.Job job = context.jobs().start(kind, object, estimateRows(context, sources))) {
            Leftovers.guard(context, table.id(), () -> new Reshaper(context, table, sources).run(targets, job));
        }
    }

    /** Adds an index, which has no stores yet. That is committed by the end of the statement. */
    public static void buildIndex(DdlContext context, TableDef table, IndexDef index) {
        new IndexBuilder(context, table.id(), index).build();
    }

    static long estimateRows(DdlContext context, List<PartitionDef> partitions) {
        Stores stores = context.engine().storage().transactions().stores();
        return partitions.stream()
                .mapToLong(partition ->
                        stores.get(partition.store()).estimateRows(new SplittableRandom(partition.store())))
                .sum();
    }

    private void run(List<PartitionDef> targets, Jobs.Job job) {
        job.phase("waiting for writers");
        long gate = joinGates();
        TableDef mirrored = amendBehind(gate, (transaction, table) -> withTargets(transaction, table, targets));
        job.phase("copying");
        new Backfill(tables.open(mirrored), context).run(job::advance);
        job.phase("switching");
        amendBehind(gate, this::switched);
    }

    /** Gives all sources one gate. To hold one while waiting for another could deadlock with a row that moves. */
    private long joinGates() {
        List<PartitionDef> sources = sourcesIn(context.schema().dictionary().table(tableId));
        long gate = sources.getFirst().gate();
        for (PartitionDef source : sources) {
            if (source.gate() != gate) {
                amendBehind(
                        source.gate(),
                        (_, table) -> table.withLayout(table.layout().withPartition(source.withGate(gate))));
            }
        }
        return gate;
    }

    private TableDef amendBehind(long gate, BiFunction<Txn, TableDef, TableDef> change) {
        // The commit syncs the log, and should not find all of the copy there while writers wait.
        context.engine()
                .storage()
                .log()
                .awaitConfirmed(context.engine().storage().log().endPosition());
        return Patience.holding(
                context,
                gate,
                TableLock.EXCLUSIVE,
                () -> context.schema().amend(context.transaction(), tableId, change));
    }

    private TableDef withTargets(Txn transaction, TableDef table, List<PartitionDef> targets) {
        for (PartitionDef target : targets) {
            // A row may have created it since the statement was checked.
            PartitionDef namesake = table.layout().find(target.name());
            if (namesake != null && !sourceIds.contains(namesake.id())) {
                throw new SqlException(
                                SqlState.DUPLICATE_OBJECT,
                                "table \"" + table.name() + "\" already has a partition \"" + target.name() + "\"")
                        .withHint("Choose another name.");
            }
        }
        return tables.withStores(
                context.transaction(),
                transaction,
                table.withLayout(table.layout().withReshaping(new Layout.Reshaping(sourceIds, targets))));
    }

    private TableDef switched(Txn transaction, TableDef table) {
        Layout layout = table.layout();
        List<PartitionDef> targets = requireNonNull(layout.reshaping()).targets();
        TableDef result =
                table.withLayout(layout.withReshaping(null).replacing(sourcesIn(table), targets, transaction.id()));
        tables.discardStores(transaction, table, result);
        return result;
    }

    private List<PartitionDef> sourcesIn(TableDef table) {
        return table.layout().partitions().stream()
                .filter(partition -> sourceIds.contains(partition.id()))
                .toList();
    }
}
