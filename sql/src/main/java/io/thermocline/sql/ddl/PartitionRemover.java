package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.table.TableWork;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.List;

/**
 * Drops and empties partitions, in a time that does not depend on their rows. The caller has the table in
 * {@code ACCESS EXCLUSIVE}.
 */
public final class PartitionRemover {
    private final DdlContext context;
    private final Lookup lookup;

    public PartitionRemover(DdlContext context) {
        this.context = context;
        this.lookup = new Lookup(context);
    }

    /** Refused while an access mode, a view or a foreign key needs the partition. */
    public void drop(TableDef table, PartitionDef partition) {
        Partitions.requireWritable(table, partition);
        PartitionTable relation = partition.relation();
        if (relation != null) {
            Partitions.requireUnread(context, relation, "drop");
        }
        List<PartitionDef> old = new ArrayList<>(List.of(partition));
        List<PartitionDef> born = new ArrayList<>();
        PartitionKey key = new PartitionKey(table);
        if (key.partitioning().contiguous() && partition.bounds() instanceof Bounds.Range freed) {
            for (PartitionDef other : table.layout().partitions()) {
                if (other.bounds() instanceof Bounds.Range range && key.compare(range.from(), freed.to()) == 0) {
                    old.add(other);
                    born.add(other.withBounds(new Bounds.Range(freed.from(), range.to())));
                }
            }
        }
        discard(table, partition, Partitions.replacing(context, table, old, born), "drop");
    }

    void truncate(TableDef table, PartitionDef partition) {
        Partitions.requireWritable(table, partition);
        PartitionDef bare = partition.successor(context.schema().newId(), partition.bounds(), partition.space());
        PartitionDef empty = context.tables().withStores(context.transaction(), table, bare);
        discard(table, partition, Partitions.replacing(context, table, List.of(partition), List.of(empty)), "truncate");
    }

    private void discard(TableDef table, PartitionDef partition, TableDef rest, String verb) {
        context.tables().dropStores(context.transaction(), table.storesOf(partition), List.of());
        context.schema().put(rest);
        requireUnreferenced(table.id(), verb + " " + Partitions.describe(table, partition));
    }

    /** Fails unless all that refers to the table still finds its row there, now that it has lost some. */
    void requireUnreferenced(long tableId, String deed) {
        for (ForeignKeyDef key : lookup.dictionary().referencing(tableId)) {
            // Writers may go on, as none can add a reference; but the rows must stay in their stores.
            lookup.lock(key.tableId(), TableLock.SHARE_UPDATE_EXCLUSIVE);
            Dictionary dictionary = lookup.dictionary();
            TableDef child = dictionary.table(key.tableId());
            try {
                new TableWork(context.tables(), context).validate(child, key, dictionary.table(tableId));
            } catch (SqlException e) {
                if (e.state() != SqlState.FOREIGN_KEY_VIOLATION) {
                    throw e;
                }
                throw new SqlException(
                                SqlState.FOREIGN_KEY_VIOLATION,
                                "cannot " + deed + " because foreign key \"" + key.name() + "\" points at its rows")
                        .withDetail(requireNonNull(e.detail()).replaceFirst(" is not present in table .*", "")
                                + " is still in table \"" + child.name() + "\".")
                        .withHint("Delete or change those rows first.")
                        .about(child, null, key.name());
            }
        }
    }
}
