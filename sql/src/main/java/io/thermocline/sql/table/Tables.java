package io.thermocline.sql.table;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.catalog.Engine;
import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.spill.Entries;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.Sorter;
import io.thermocline.sql.spill.Workspace;
import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.Casts;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Stores;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Opens a database's tables, and does the work on whole tables that DDL needs. Rows are arrays by column number. */
public final class Tables {
    /** What is remembered about a table's store for as long as that exists, through changes of its definition. */
    static final class Memory {
        final AtomicLong lastRowNumber = new AtomicLong();
        volatile @Nullable Statistics statistics;
    }

    private final Stores stores;
    private final OpenTablespace main;
    private final Map<Store, Memory> memories = Collections.synchronizedMap(new WeakHashMap<>());

    public Tables(Engine engine) {
        this.stores = engine.storage().transactions().stores();
        this.main = engine.catalog().tablespace(TablespaceDefinition.MAIN.name());
    }

    /** The caller holds a lock on the table. */
    public StoredTable open(TableDef table) {
        return new StoredTable(
                table,
                stores,
                main,
                memories.computeIfAbsent(stores.get(table.tree().store()), _ -> new Memory()));
    }

    public int createStore(Txn transaction, boolean temporary) {
        TablespaceDefinition home = main.definition();
        return transaction
                .createStore(home.space(), temporary ? StoreKind.TEMPORARY : home.kind())
                .id();
    }

    public void dropStore(Txn transaction, int store) {
        transaction.dropStore(stores.get(store));
    }

    /** Whether a foreign key may lead from a column of the one type to a column of the other. */
    public static boolean canReference(SqlType column, SqlType parentColumn) {
        return ForeignKey.castToParent(column, parentColumn) != null
                && Casts.find(parentColumn, column, Coercion.ASSIGNMENT) != null;
    }

    public void forEachRow(Context context, TableDef table, Consumer<@Nullable Object[]> action) {
        scan(context, table, reader -> action.accept(reader.row.values()));
    }

    /** Fills the new trees of {@code to} with what {@code change} makes of the rows of {@code from}. */
    public void copy(Context context, TableDef from, TableDef to, UnaryOperator<@Nullable Object[]> change) {
        StoredTable target = open(to);
        TableWriter writer = new TableWriter(target, context);
        Consumer<Consumer<Row>> rows = action -> {
            Row row = new Row(target);
            forEachRow(context, from, old -> {
                @Nullable Object[] values = change.apply(old);
                row.clear();
                for (int column = 0; column < values.length; column++) {
                    row.set(column, values[column]);
                }
                action.accept(row);
            });
        };
        if (target.primary().parts().equals(open(from).primary().parts())) {
            rows.accept(row -> writer.insert(row, List.of()));
        } else {
            insertInKeyOrder(context, target, writer, rows);
        }
    }

    /** In another key's order, each row would touch a random page. */
    private static void insertInKeyOrder(
            Context context, StoredTable target, TableWriter writer, Consumer<Consumer<Row>> rows) {
        Sorter sorter = new Sorter(new Workspace(context.spill(), context::checkCancelled));
        ByteWriter out = new ByteWriter();
        try {
            rows.accept(row -> {
                byte[] key = LongKeys.stored(target.primary().fullKey(row, out));
                out.reset();
                row.writeTo(out);
                byte[] image = out.toArray();
                out.reset();
                out.writeBytes(key, 0, key.length);
                out.writeBlob(image);
                sorter.add(new Entry().view(out, key.length));
            });
            Row row = new Row(target);
            Entries sorted = sorter.sorted();
            for (Entry next = sorted.next(); next != null; next = sorted.next()) {
                context.checkCancelled();
                row.load(next.value().readBlob());
                writer.insert(row, List.of());
            }
        } finally {
            sorter.clear();
        }
    }

    /** Fills the new tree of a secondary index. */
    public void buildIndex(Context context, TableDef table, IndexDef index) {
        TableWriter writer = new TableWriter(open(table), context);
        StoredIndex target =
                new StoredIndex(table, index, stores.get(index.tree().store()));
        // In key order, the entries fill each page once. In the table's order, they would touch a random one each.
        Sorter sorter = new Sorter(new Workspace(context.spill(), context::checkCancelled));
        ByteWriter out = new ByteWriter();
        try {
            scan(context, table, reader -> {
                StoredIndex.Entry entry = target.entryOf(reader.row, reader.key(), out);
                out.reset();
                out.writeBytes(entry.key(), 0, entry.key().length);
                out.writeByte(entry.unique() ? 1 : 0);
                out.writeBlob(entry.value());
                sorter.add(new Entry().view(out, entry.key().length));
            });
            Entries sorted = sorter.sorted();
            for (Entry next = sorted.next(); next != null; next = sorted.next()) {
                context.checkCancelled();
                out.reset();
                next.writeKey(out);
                ByteReader value = next.value();
                boolean unique = value.readByte() == 1;
                byte[] holder = writer.add(target, new StoredIndex.Entry(out.toArray(), value.readBlob(), unique));
                if (holder != null) {
                    throw duplicate(context, table, index, holder);
                }
            }
        } finally {
            sorter.clear();
        }
    }

    private SqlException duplicate(Context context, TableDef table, IndexDef index, byte[] rowKey) {
        StoredTable stored = open(table);
        ValueBuffer value = new ValueBuffer();
        try (View latest = context.transaction().latest()) {
            latest.read(stored.primary().store, rowKey, value);
        }
        Row row = new Row(stored);
        row.load(value);
        return Violations.notUnique(table, index, row, context.zone());
    }

    /** Fails unless every row of the table has its parent. The caller's locks keep writers out of both. */
    public void validate(Context context, TableDef table, ForeignKeyDef definition, TableDef parent) {
        ForeignKey key = new ForeignKey(definition, open(table), open(parent), Map.of());
        ByteWriter scratch = new ByteWriter();
        ValueBuffer found = new ValueBuffer();
        try (View latest = context.transaction().latest()) {
            scan(context, table, reader -> {
                Object[] values = key.referencedBy(reader.row, context);
                if (values != null && !latest.read(key.parentIndex.store, key.parentKey(values, scratch), found)) {
                    throw Violations.noParent(key, values, context.zone());
                }
            });
        }
    }

    private void scan(Context context, TableDef table, Consumer<TableReader> action) {
        StoredTable stored = open(table);
        TableReader reader = new TableReader(stored, stored.primary(), TableReader.Demand.ROWS, context);
        try (View latest = context.transaction().latest()) {
            reader.seek(latest, null, null);
            while (reader.next()) {
                action.accept(reader);
            }
        }
    }
}
