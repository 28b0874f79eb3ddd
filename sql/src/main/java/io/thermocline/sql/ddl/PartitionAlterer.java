package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.reshape.Lifecycles;
import io.thermocline.sql.schema.Access;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.PartitionAction;
import io.thermocline.sql.syntax.PartitionClause;
import io.thermocline.sql.type.Interval;
import io.thermocline.transaction.TableLock;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Locks the table for a form of {@code ALTER TABLE} that concerns where its rows lie, and runs that. */
final class PartitionAlterer {
    private final DdlContext context;
    private final Lookup lookup;

    PartitionAlterer(DdlContext context) {
        this.context = context;
        this.lookup = new Lookup(context);
    }

    void run(Ddl.AlterPartitions alter) {
        PartitionAction action = alter.action();
        Relation relation = lookup.target(alter.target(), lockFor(action));
        if (relation == null) {
            return;
        }
        switch (action) {
            case PartitionAction.SetTablespace set -> setTablespace(relation, set.tablespace());
            case PartitionAction.SetAccess set -> setAccess(relation, set);
            default -> run(action, partitioned(relation, action));
        }
    }

    /** What changes a definition by itself must keep out writers, whose rows may be creating partitions. */
    private static TableLock lockFor(PartitionAction action) {
        return switch (action) {
            case PartitionAction.Split _,
                    PartitionAction.Merge _,
                    PartitionAction.Move _,
                    PartitionAction.Coalesce _,
                    PartitionAction.SetTablespace _,
                    PartitionAction.ApplyLifecycle _ -> TableLock.SHARE_UPDATE_EXCLUSIVE;
            case PartitionAction.Add add when add.partition().bounds() == null -> TableLock.SHARE_UPDATE_EXCLUSIVE;
            case PartitionAction.SetAccess _, PartitionAction.SetRowMovement _, PartitionAction.SetLifecycle _ ->
                TableLock.SHARE_ROW_EXCLUSIVE;
            default -> TableLock.ACCESS_EXCLUSIVE;
        };
    }

    private static TableDef partitioned(Relation relation, PartitionAction action) {
        try {
            return Partitions.tableOf(relation);
        } catch (SqlException e) {
            throw action instanceof PartitionAction.Add add && add.partition().bounds() == null
                    ? e.withHint("To add a column called \"partition\", write ADD COLUMN.")
                    : e;
        }
    }

    private void run(PartitionAction action, TableDef table) {
        switch (action) {
            case PartitionAction.Add add -> add(table, add.partition());
            case PartitionAction.Coalesce _ ->
                online(table, "COALESCE PARTITION").coalesce();
            case PartitionAction.Split split -> online(table, "SPLIT PARTITION").split(split);
            case PartitionAction.Merge merge ->
                online(table, "MERGE PARTITIONS").merge(merge);
            case PartitionAction.Move move ->
                online(table, "MOVE PARTITION").move(Partitions.require(table, move.partition()), move.tablespace());
            case PartitionAction.Drop drop -> drop(table, Partitions.require(table, drop.partition()));
            case PartitionAction.Truncate truncate ->
                new PartitionRemover(context).truncate(table, Partitions.require(table, truncate.partition()));
            case PartitionAction.Rename rename ->
                new Renames(context).rename(table, Partitions.require(table, rename.partition()), rename.newName());
            case PartitionAction.Attach attach -> new Attachments(context, table).attach(attach);
            case PartitionAction.Detach detach -> new Attachments(context, table).detach(detach.partition());
            case PartitionAction.Exchange exchange -> new Attachments(context, table).exchange(exchange);
            case PartitionAction.SetRowMovement set ->
                put(
                        table,
                        table.layout()
                                .withPartitioning(
                                        new PartitionKey(table).partitioning().withRowMovement(set.enabled())));
            case PartitionAction.SetLifecycle set ->
                put(
                        table,
                        table.layout()
                                .withPartitioning(new PartitionKey(table)
                                        .partitioning()
                                        .withLifecycle(rules(table, set.rules()))));
            case PartitionAction.ApplyLifecycle _ -> applyLifecycle(table);
            case PartitionAction.SetTablespace _, PartitionAction.SetAccess _ ->
                throw new IllegalArgumentException("not only for partitioned tables");
        }
    }

    private Reshapings online(TableDef table, String statement) {
        requireNoBlock(context, statement);
        return new Reshapings(context, table);
    }

    static void requireNoBlock(DdlContext context, String statement) {
        if (context.inBlock()) {
            throw new SqlException(SqlState.ACTIVE_TRANSACTION, statement + " cannot run inside a transaction block")
                    .withHint("Commit or roll back first; through JDBC, turn auto-commit on.");
        }
    }

    private void add(TableDef table, PartitionClause.Partition partition) {
        if (partition.bounds() == null && Partitions.methodOf(table) == Partitioning.Method.HASH) {
            online(table, "ADD PARTITION by hash").addHash(partition);
        } else {
            new PartitionAdder(context).add(table, partition, null);
        }
    }

    private void drop(TableDef table, PartitionDef partition) {
        if (Partitions.methodOf(table) == Partitioning.Method.HASH) {
            throw new SqlException(
                            SqlState.WRONG_OBJECT_TYPE,
                            "cannot drop hash " + Partitions.describe(table, partition)
                                    + ": its keys would have no place")
                    .withHint("Use COALESCE PARTITION to keep its rows, or TRUNCATE PARTITION to remove them.");
        }
        new PartitionRemover(context).drop(table, partition);
    }

    /** As in PostgreSQL, a partitioned table only takes it as the default for new partitions. */
    private void setTablespace(Relation relation, Name tablespace) {
        TableDef table = Kinds.table(lookup.dictionary().behind(relation));
        if (relation instanceof PartitionTable partition) {
            online(table, "SET TABLESPACE").move(partition.in(table), tablespace);
        } else if (table.layout().partitioning() == null) {
            online(table, "SET TABLESPACE").move(table.layout().partitions().getFirst(), tablespace);
        } else {
            lookup.lock(table.id(), TableLock.SHARE_ROW_EXCLUSIVE);
            TableDef latest = lookup.dictionary().table(table.id());
            put(latest, latest.layout().withSpace(Tablespaces.namedFor(latest, context, tablespace, 0)));
            context.notice("new partitions of table \"" + table.name() + "\" go to tablespace \"" + tablespace
                    + "\"; MOVE PARTITION moves those that it has");
        }
    }

    private void setAccess(Relation relation, PartitionAction.SetAccess set) {
        Access access = Access.valueOf("READ_" + set.access());
        Name name = set.partition();
        TableDef table = name != null
                ? Partitions.tableOf(relation)
                : Kinds.table(lookup.dictionary().behind(relation));
        PartitionDef partition = name != null
                ? Partitions.require(table, name)
                : relation instanceof PartitionTable own ? own.in(table) : null;
        put(
                table,
                partition == null
                        ? table.layout().withAccess(access)
                        : table.layout().withPartition(partition.withAccess(access)));
    }

    private List<Partitioning.Rule> rules(TableDef table, List<PartitionAction.Rule> written) {
        if (table.isTemporary()) {
            throw SqlException.unsupported("a lifecycle for temporary table \"" + table.name() + "\"");
        }
        NavigableMap<Interval, Partitioning.Rule> rules = new TreeMap<>();
        for (PartitionAction.Rule rule : written) {
            Interval age = new Spans(context, table).age(rule.age());
            int space = Tablespaces.named(context, rule.tablespace(), Partitioning.Rule.DROP);
            if (rules.put(age, new Partitioning.Rule(age, space)) != null
                    || rules.headMap(rules.lastKey()).values().stream()
                            .anyMatch(each -> each.space() == Partitioning.Rule.DROP)) {
                throw new SqlException(
                                SqlState.INVALID_PARAMETER,
                                "the lifecycle of table \"" + table.name() + "\" contradicts itself")
                        .withHint("Give each rule an age of its own, and DROP the greatest.")
                        .at(rule.age().position());
            }
        }
        return List.copyOf(rules.values());
    }

    private void applyLifecycle(TableDef table) {
        requireNoBlock(context, "APPLY LIFECYCLE");
        if (new PartitionKey(table).partitioning().lifecycle().isEmpty()) {
            throw new SqlException(
                            SqlState.NOT_IN_PREREQUISITE_STATE, "table \"" + table.name() + "\" has no lifecycle")
                    .withHint("Give it one with ALTER TABLE ... SET LIFECYCLE.");
        }
        Lifecycles.apply(context, table);
    }

    private void put(TableDef table, Layout layout) {
        TableDef changed = table.withLayout(layout);
        new Durability(context).requireOfChange(table, changed);
        context.schema().put(changed);
    }
}
