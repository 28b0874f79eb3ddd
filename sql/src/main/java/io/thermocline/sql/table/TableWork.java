package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.spill.Entries;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.Sorter;
import io.thermocline.sql.spill.Workspace;
import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The work on whole tables and partitions that DDL needs, under locks that keep all writers out. It reads the latest
 * rows. A row is an array by column number.
 */
public final class TableWork {
    private final Tables tables;
    private final Context context;
    private final ByteWriter out = new ByteWriter();

    public TableWork(Tables tables, Context context) {
        this.tables = tables;
        this.context = context;
    }

    public void forEachRow(TableDef table, Consumer<@Nullable Object[]> action) {
        scan(table, table.layout().partitions(), reader -> action.accept(reader.row.values()));
    }

    /** Fills the new trees of {@code to} with what {@code change} makes of the rows of {@code from}. */
    public void copy(TableDef from, TableDef to, UnaryOperator<@Nullable Object[]> change) {
        StoredTable target = tables.open(to);
        TableWriter writer = new TableWriter(target, context, null);
        Row row = new Row(target);
        Consumer<Runnable> rows = action -> forEachRow(from, old -> {
            @Nullable Object[] values = change.apply(old);
            row.clear();
            for (int column = 0; column < values.length; column++) {
                row.set(column, values[column]);
            }
            action.run();
        });
        if (target.primary().parts().equals(tables.open(from).primary().parts())) {
            rows.accept(() -> writer.insert(row, List.of()));
            return;
        }
        sorted(
                sorter -> rows.accept(() -> {
                    byte[] key = LongKeys.stored(target.primary().fullKey(row, out));
                    out.reset();
                    row.writeTo(out);
                    add(sorter, key, out.toArray(), false);
                }),
                entry -> {
                    row.load(entry.value());
                    writer.insert(row, List.of());
                });
    }

    /** Fills the new trees of an index. */
    public void buildIndex(TableDef table, IndexDef index) {
        List<PartitionDef> all = table.layout().partitions();
        if (index.placement().global()) {
            addEntries(table, index, all);
        } else {
            all.forEach(partition -> addEntries(table, index, List.of(partition)));
        }
    }

    /**
     * Enters the rows of some partitions in an index: in any number of them for a global index, and else in one. Fails
     * if that breaks a unique key.
     */
    public void addEntries(TableDef table, IndexDef index, List<PartitionDef> partitions) {
        StoredTable stored = tables.open(table);
        StoredIndex target = stored.index(index.id());
        if (partitions.isEmpty()) {
            return;
        }
        Partition first = new Partition(stored, partitions.getFirst(), -1);
        first.placeOf(target).tablespace().enter(context.transaction(), true);
        IndexWriter writer = new IndexWriter(new Router(stored, context, null, TableLock.ROW_EXCLUSIVE), context);
        sorted(
                sorter -> scan(table, partitions, reader -> {
                    byte[] home = stored.partitions.keyOf(reader.row, out);
                    StoredIndex.Entry entry = target.entryOf(reader.row, home, reader.key(), out);
                    add(sorter, entry.key(), entry.value(), entry.unique());
                }),
                entry -> {
                    if (writer.add(first, target, entry, true) != null) {
                        throw duplicate(stored, target, entry, partitions.getFirst());
                    }
                });
    }

    private SqlException duplicate(StoredTable table, StoredIndex index, StoredIndex.Entry entry, PartitionDef local) {
        Partition partition = index.isGlobal()
                ? requireNonNull(table.partitions.route(entry.partitionKey()))
                : new Partition(table, local, -1);
        ValueBuffer value = new ValueBuffer();
        try (View latest = context.transaction().latest()) {
            latest.read(partition.rows().store(), index.rowKey(entry), value);
        }
        Row row = new Row(table);
        row.load(value);
        return Violations.notUnique(table.definition(), index.definition(), row, context.zone());
    }

    /**
     * Takes in the rows of a partition that the table has just been given: fails unless they are all within its bounds,
     * and enters them in the global indexes.
     */
    public void admit(TableDef table, PartitionDef partition) {
        StoredTable stored = tables.open(table);
        scan(table, List.of(partition), reader -> {
            Partition home = stored.partitions.route(stored.partitions.keyOf(reader.row, out));
            if (home == null || home.definition.id() != partition.id()) {
                throw Violations.outOfBounds(table, partition.name(), reader.row, context.zone());
            }
            if (table.primaryKey() == null && reader.key()[0] != Tables.ROW_NUMBER) {
                throw SqlException.unsupported("taking in a table whose primary key was dropped")
                        .withHint("Copy it with CREATE TABLE AS, and take in the copy.");
            }
        });
        table.indexes().stream()
                .filter(index -> index.placement().global())
                .forEach(index -> addEntries(table, index, List.of(partition)));
    }

    /** Whether all the rows of a partition are within its bounds. */
    public boolean fits(TableDef table, PartitionDef partition) {
        StoredTable stored = tables.open(table);
        boolean[] all = {true};
        scan(table, List.of(partition), reader -> {
            Partition home = stored.partitions.route(stored.partitions.keyOf(reader.row, out));
            all[0] &= home != null && home.definition.id() == partition.id();
        });
        return all[0];
    }

    /** Moves the rows that no longer belong in a partition, such as the default, to those of the table that take them. */
    public void rehome(TableDef table, PartitionDef partition) {
        StoredTable stored = tables.open(table);
        Txn transaction = context.transaction();
        Mirror mirror = new Mirror();
        scan(table, List.of(partition), reader -> {
            Partition home = stored.partitions.route(stored.partitions.keyOf(reader.row, out));
            if (home == null) {
                throw Violations.noPartition(table, reader.row, context.zone());
            }
            if (home.definition.id() != partition.id()) {
                reader.partition().rows().tablespace().enter(transaction, true);
                home.rows().tablespace().enter(transaction, true);
                home.rows().tablespace().admitPut(reader.row.image().length);
                mirror.put(transaction, stored, home, reader.key(), reader.row);
                mirror.erase(transaction, stored, reader.partition(), reader.key(), reader.row);
            }
        });
    }

    /** Fails unless every row of the table has its parent. */
    public void validate(TableDef table, ForeignKeyDef definition, TableDef parent) {
        validate(table, table.layout().partitions(), definition, parent);
    }

    /** Fails unless every row in these partitions has its parent, among the partitions that {@code parent} has. */
    public void validate(TableDef table, List<PartitionDef> partitions, ForeignKeyDef definition, TableDef parent) {
        ForeignKey key = new ForeignKey(definition, tables.open(table), tables.open(parent), Map.of());
        Parents parents = new Parents(key, new Router(key.parent, context, null, TableLock.ROW_SHARE), context);
        scan(table, partitions, reader -> {
            Object[] values = key.referencedBy(reader.row, context);
            if (values != null && !parents.exists(values)) {
                throw Violations.noParent(key, values, context.zone());
            }
        });
    }

    private void scan(TableDef table, List<PartitionDef> partitions, Consumer<TableReader> action) {
        StoredTable stored = tables.open(table);
        TableReader reader = new TableReader(stored, stored.primary(), TableReader.Demand.ROWS, context);
        try (View latest = context.transaction().latest()) {
            for (PartitionDef partition : partitions) {
                reader.seek(latest, new Partition(stored, partition, -1), null, null);
                while (reader.next()) {
                    action.accept(reader);
                }
            }
        }
    }

    /** In key order, entries fill each page once. In another, each would touch a random one. */
    void sorted(Consumer<Sorter> filling, Consumer<StoredIndex.Entry> action) {
        Sorter sorter = new Sorter(new Workspace(context.spill(), context::checkCancelled));
        try {
            filling.accept(sorter);
            Entries sorted = sorter.sorted();
            for (Entry next = sorted.next(); next != null; next = sorted.next()) {
                context.checkCancelled();
                out.reset();
                next.writeKey(out);
                ByteReader value = next.value();
                boolean unique = value.readByte() == 1;
                action.accept(new StoredIndex.Entry(out.toArray(), value.readBlob(), unique));
            }
        } finally {
            sorter.clear();
        }
    }

    void add(Sorter sorter, byte[] key, byte[] value, boolean unique) {
        out.reset();
        out.writeBytes(key, 0, key.length);
        out.writeByte(unique ? 1 : 0);
        out.writeBlob(value);
        sorter.add(new Entry().view(out, key.length));
    }
}
