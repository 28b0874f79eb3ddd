package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.SequenceOption;
import io.thermocline.transaction.TableLock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Empties tables by giving them new trees, in a time that does not depend on their rows. */
final class Truncation {
    private final DdlContext context;
    private final Lookup lookup;

    Truncation(DdlContext context) {
        this.context = context;
        this.lookup = new Lookup(context, Privilege.TRUNCATE);
    }

    void truncate(Ddl.Truncate truncate) {
        Set<Long> named = new LinkedHashSet<>();
        Set<PartitionTable> partitions = new LinkedHashSet<>();
        for (QualifiedName name : truncate.tables()) {
            Relation relation = lookup.require(name, TableLock.ACCESS_EXCLUSIVE);
            if (relation instanceof PartitionTable partition) {
                partitions.add(partition);
            } else {
                named.add(whole(Kinds.table(relation), truncate.only().contains(name))
                        .id());
            }
        }
        truncateTables(named, truncate);
        for (PartitionTable partition : partitions) {
            if (truncate.cascade()
                    && !lookup.dictionary().referencing(partition.tableId()).isEmpty()) {
                throw SqlException.unsupported("CASCADE from partition \"" + partition.name() + "\"")
                        .withHint("Delete the rows that refer to it, and leave out CASCADE.");
            }
            TableDef table = lookup.dictionary().table(partition.tableId());
            new PartitionRemover(context).truncate(table, partition.in(table));
        }
    }

    private static TableDef whole(TableDef table, boolean only) {
        if (only && table.layout().partitioning() != null) {
            throw new SqlException(
                            SqlState.WRONG_OBJECT_TYPE,
                            "cannot truncate only partitioned table \"" + table.name() + "\"")
                    .withHint("Leave out ONLY, or use ALTER TABLE ... TRUNCATE PARTITION.");
        }
        return table;
    }

    private void truncateTables(Set<Long> named, Ddl.Truncate truncate) {
        lookup.lockAll(() -> withChildren(named, truncate.cascade()), TableLock.ACCESS_EXCLUSIVE);
        for (long id : withChildren(named, truncate.cascade())) {
            TableDef table = lookup.dictionary().table(id);
            if (!named.contains(id)) {
                context.notice("truncate cascades to table \"" + table.name() + "\"");
            }
            new TableEdit(context, table).empty();
            if (truncate.restartIdentity()) {
                context.authority().requireOwner(table);
                Sequences sequences = new Sequences(context);
                for (SequenceDef sequence : sequences.lockOwnedBy(table)) {
                    sequences.change(sequence, List.of(new SequenceOption.Restart(null)));
                }
            }
        }
    }

    private Set<Long> withChildren(Set<Long> named, boolean cascade) {
        Set<Long> all = new LinkedHashSet<>(named);
        Deque<Long> unvisited = new ArrayDeque<>(named);
        while (!unvisited.isEmpty()) {
            for (ForeignKeyDef key : lookup.dictionary().referencing(unvisited.remove())) {
                if (all.add(key.tableId())) {
                    if (!cascade) {
                        throw referenced(key);
                    }
                    context.authority().require(lookup.dictionary().table(key.tableId()), Privilege.TRUNCATE);
                    unvisited.add(key.tableId());
                }
            }
        }
        return all;
    }

    private SqlException referenced(ForeignKeyDef key) {
        String child = lookup.dictionary().table(key.tableId()).name();
        String parent = lookup.dictionary().table(key.parentId()).name();
        return new SqlException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        "cannot truncate a table referenced in a foreign key constraint")
                .withDetail("Table \"" + child + "\" references \"" + parent + "\".")
                .withHint("Truncate table \"" + child + "\" at the same time, or use TRUNCATE ... CASCADE.");
    }
}
