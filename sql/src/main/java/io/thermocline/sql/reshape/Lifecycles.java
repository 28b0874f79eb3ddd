package io.thermocline.sql.reshape;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.ddl.PartitionRemover;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.WhenLocked;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Moves and drops the partitions that have reached an age. Dates and timestamps without a zone count as UTC. */
public final class Lifecycles {
    /** These are about the statement, and not about one partition. */
    private static final Set<SqlState> FINAL =
            Set.of(SqlState.CANCELED, SqlState.CLOSED, SqlState.DEADLOCK, SqlState.LOCK_NOT_AVAILABLE);

    private record Due(PartitionDef partition, int space) {
        boolean isDrop() {
            return space == Partitioning.Rule.DROP;
        }
    }

    private Lifecycles() {}

    public static boolean isDue(TableDef table, Instant now) {
        return !due(table, now).isEmpty();
    }

    /**
     * Commits each move and drop by itself. If some are refused the others go on, and the first refusal is then thrown.
     * The statement is not in a transaction block.
     */
    public static void apply(DdlContext context, TableDef table) {
        List<SqlException> refusals = new ArrayList<>();
        for (Due due : due(table, context.clockTime())) {
            try {
                context.separately(() -> carryOut(context, table, due));
            } catch (SqlException | RefusedException e) {
                SqlException refusal = SqlException.of(e);
                if (FINAL.contains(refusal.state())) {
                    throw refusal;
                }
                refusals.add(refusal);
            }
        }
        if (!refusals.isEmpty()) {
            refusals.stream().skip(1).forEach(other -> context.notice(requireNonNull(other.getMessage())));
            context.notice("the rest of the lifecycle of table \"" + table.name() + "\" has been applied");
            throw refusals.getFirst();
        }
    }

    /** Drops come first, as they make room. */
    private static List<Due> due(TableDef table, Instant now) {
        Partitioning partitioning = table.layout().partitioning();
        if (partitioning == null || partitioning.lifecycle().isEmpty()) {
            return List.of();
        }
        Ages ages = new Ages(now);
        List<Due> all = new ArrayList<>();
        for (PartitionDef partition : table.layout().partitions()) {
            partitioning.lifecycle().reversed().stream()
                    .filter(rule -> ages.hasReached(partition, rule.age()))
                    .findFirst()
                    .map(rule -> new Due(partition, rule.space()))
                    .filter(due -> due.isDrop() || due.space != partition.space())
                    .ifPresent(all::add);
        }
        all.sort(Comparator.comparing(due -> !due.isDrop()));
        return all;
    }

    /** Does nothing if the partition or the rules have changed since the table was last locked. */
    private static void carryOut(DdlContext context, TableDef planned, Due due) {
        context.transaction().lockTable(planned.id(), TableLock.SHARE_UPDATE_EXCLUSIVE, WhenLocked.WAIT);
        Leftovers.remove(context, planned.id());
        if (!(context.schema().dictionary().find(planned.id()) instanceof TableDef table)
                || !Objects.equals(
                        table.layout().partitioning(), planned.layout().partitioning())) {
            return;
        }
        for (PartitionDef partition : table.layout().partitions()) {
            if (partition.id() != due.partition.id()) {
                continue;
            }
            if (due.isDrop()) {
                drop(context, table.id(), partition);
            } else {
                PartitionDef target = partition.successor(context.schema().newId(), partition.bounds(), due.space);
                Reshaper.reshape(context, "move", table, List.of(partition), List.of(target));
            }
        }
    }

    private static void drop(DdlContext context, long tableId, PartitionDef partition) {
        // What the drop would otherwise wait for while it keeps traffic out.
        for (ForeignKeyDef key : context.schema().dictionary().referencing(tableId)) {
            context.transaction().lockTable(key.tableId(), TableLock.SHARE_UPDATE_EXCLUSIVE, WhenLocked.WAIT);
        }
        context.tables().tablespace(partition.space()).enterToDrop(context.transaction());
        Patience.lock(context, tableId, TableLock.ACCESS_EXCLUSIVE);
        new PartitionRemover(context).drop(context.schema().dictionary().table(tableId), partition);
    }
}
