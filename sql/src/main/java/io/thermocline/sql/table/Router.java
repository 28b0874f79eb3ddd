package io.thermocline.sql.table;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.SchemaSession;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the partition that a statement writes or locks a row in, and claims it: while the claim lasts, no reshaping
 * starts or ends there. It goes by the table's latest definition, which may be newer than the statement's plan.
 */
final class Router {
    private final Context context;
    private final @Nullable SchemaSession schema;
    private final TableLock mode;

    /** The numbers of the partitions of {@link #table} that this run has claimed. */
    private final BitSet claimed = new BitSet();

    private StoredTable table;
    private @Nullable Dictionary dictionary;

    /** Without a schema it keeps to the table as given, for DDL that has that to itself. */
    Router(StoredTable table, Context context, @Nullable SchemaSession schema, TableLock mode) {
        this.table = table;
        this.context = context;
        this.schema = schema;
        this.mode = mode;
    }

    static Router of(StoredTable table, Context context, TableLock mode) {
        return new Router(table, context, ((Writes.Owner) context).schema(), mode);
    }

    StoredTable table() {
        return table;
    }

    /** Ends a run, after which its locks may be gone. */
    void clear() {
        claimed.clear();
    }

    /** Null if no partition takes the key. */
    @Nullable
    Partition claim(byte[] key) {
        while (true) {
            if (table.future != null) {
                catchUp(); // A long statement must not go on filling the targets of a reshaping that was given up.
            }
            Partition partition = table.partitions.route(key);
            if (partition != null && claimed.get(partition.number)) {
                return partition;
            }
            if (catchUp()) {
                continue;
            }
            if (partition == null) {
                return null;
            }
            context.transaction().lockTable(partition.definition.gate(), mode, WhenLocked.WAIT);
            holdTargetsOf(partition);
            if (!catchUp()) {
                enter(partition);
                claimed.set(partition.number);
                return partition;
            }
        }
    }

    /**
     * Keeps the tablespaces that writes are mirrored to from going offline or being dropped, even if the reshaping is given
     * up. Their state needs no test: while the definition has targets, the reshaping holds them too.
     */
    private void holdTargetsOf(Partition source) {
        Layout.Reshaping reshaping = table.definition().layout().reshaping();
        if (mode == TableLock.ROW_EXCLUSIVE
                && reshaping != null
                && reshaping.sources().contains(source.definition.id())) {
            for (PartitionDef target : reshaping.targets()) {
                context.transaction()
                        .lockTable(table.tables.tablespace(target.space()).useLock(), mode, WhenLocked.WAIT);
            }
        }
    }

    private void enter(Partition partition) {
        boolean writes = mode == TableLock.ROW_EXCLUSIVE;
        for (StoredIndex index : writes ? table.indexes() : List.of(table.primary())) {
            partition.placeOf(index).tablespace().enter(context.transaction(), writes);
        }
    }

    /** The partition of a row that a view has shown. */
    Partition claimSeen(byte[] key, View view) {
        Partition partition = claim(key);
        if (partition == null || partition.isNewerThan(view)) {
            throw outdated();
        }
        return partition;
    }

    /** The partition for a new row, which the row creates if the table has an interval. */
    Partition claimFor(Row row, byte[] key) {
        Partition partition = claim(key);
        while (partition == null && schema != null && Intervals.cover(table, row, context, schema)) {
            partition = claim(key);
        }
        if (partition == null) {
            throw Violations.noPartition(table.definition(), row, context.zone());
        }
        requireInSnapshot(partition);
        return partition;
    }

    /** A transaction with one snapshot reads the partitions of its time, so it cannot work in a later one. */
    void requireInSnapshot(Partition partition) {
        if (partition.definition.bornBy() != 0
                && schema != null
                && context.isolation() != IsolationLevel.READ_COMMITTED
                && partition.isNewerThan(context.view())) {
            throw outdated();
        }
    }

    private RuntimeException outdated() {
        return context.isolation() == IsolationLevel.READ_COMMITTED
                ? new Restart()
                : new SqlException(
                        SqlState.SERIALIZATION_FAILURE,
                        "could not serialize access: the partitions of table \""
                                + table.definition().name() + "\" were changed after this transaction began");
    }

    /** Opens a view of what is committed now, for which {@link #table} then has the right partitions. */
    View latest() {
        catchUp();
        while (true) {
            View view = context.transaction().latest();
            if (!catchUp()) {
                return view;
            }
            view.close();
        }
    }

    /** Returns whether the table's definition has changed. */
    @SuppressWarnings("ReferenceEquality") // A definition is large, and a new one is another object.
    private boolean catchUp() {
        Dictionary latest = schema == null ? null : schema.dictionary();
        if (latest == null || latest.equals(dictionary)) {
            return false;
        }
        dictionary = latest;
        TableDef definition = latest.table(table.definition().id());
        if (definition == table.definition()) {
            return false;
        }
        table = table.tables.open(definition);
        claimed.clear();
        return true;
    }
}
