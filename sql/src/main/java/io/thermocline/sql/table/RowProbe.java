package io.thermocline.sql.table;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.DamageException;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.TableLock;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One stored row at a time, for tools that read a table's stores themselves and take nothing in them on trust. */
public final class RowProbe {
    /** An entry of a secondary index. */
    public record Entry(byte[] key, byte[] value) {}

    /** A secondary index, as it concerns the probe's row. */
    public final class Index {
        private final StoredIndex index;

        private Index(StoredIndex index) {
            this.index = index;
        }

        public Entry entry() {
            StoredIndex.Entry entry = index.entryOf(row, partitionKey(), key, scratch);
            return new Entry(entry.key(), entry.value());
        }

        /**
         * Loads the row that an entry points to, and returns whether there is one and it has this very entry.
         *
         * @param local where to look, unless the index is global
         */
        public boolean loadRowOf(Entry entry, PartitionDef local) {
            byte[] rowKey;
            Partition home;
            try {
                rowKey = index.rowKey(entry.key, entry.value, entry.value.length);
                home = index.isGlobal()
                        ? table.partitions.route(StoredIndex.partitionKey(entry.value))
                        : new Partition(table, local, -1);
            } catch (IndexOutOfBoundsException | IllegalArgumentException malformed) {
                return false;
            }
            ValueBuffer value = new ValueBuffer();
            if (home == null || !context.view().read(home.rows().store(), rowKey, value)) {
                return false;
            }
            load(rowKey, value.toArray());
            Entry actual = entry();
            return Arrays.equals(actual.key, entry.key) && Arrays.equals(actual.value, entry.value);
        }
    }

    private final Tables tables;
    private final StoredTable table;
    private final Context context;
    private final Row row;
    private final ByteWriter scratch = new ByteWriter();

    private byte[] key = {};
    private @Nullable Object[] values = {};

    public RowProbe(Tables tables, TableDef definition, Context context) {
        this.tables = tables;
        this.table = tables.open(definition);
        this.context = context;
        this.row = new Row(table);
    }

    /** Decodes the whole row, and fails if it is malformed. */
    public void load(byte[] storedKey, byte[] storedRow) {
        key = storedKey;
        row.load(storedRow);
        if (!row.isWhole()) {
            throw new DamageException("its length does not fit the table's columns");
        }
        values = row.values();
    }

    /** By column number. */
    public @Nullable Object[] values() {
        return values;
    }

    /** Whether it is stored under its primary key, if the table has one. */
    public boolean hasItsKey() {
        return table.definition().primaryKey() == null
                || Arrays.equals(key, LongKeys.stored(table.primary().fullKey(row, scratch)));
    }

    public boolean belongsIn(PartitionDef partition) {
        Partition home = table.partitions.route(partitionKey());
        return home != null && home.definition.id() == partition.id();
    }

    private byte[] partitionKey() {
        return table.partitions.keyOf(row, scratch);
    }

    public Index index(IndexDef definition) {
        return new Index(table.index(definition.id()));
    }

    /** A test of whether the row has the parent that it needs. */
    public BooleanSupplier parentTest(ForeignKeyDef definition, TableDef parent) {
        ForeignKey foreignKey = new ForeignKey(definition, table, tables.open(parent), Map.of());
        Parents parents =
                new Parents(foreignKey, new Router(foreignKey.parent, context, null, TableLock.ROW_SHARE), context);
        return () -> {
            Object[] wanted = foreignKey.referencedBy(row, context);
            return wanted == null || parents.exists(wanted);
        };
    }

    /** The row by its primary key, or else by its values. */
    public String describe() {
        TableDef definition = table.definition();
        IndexDef primary = definition.primaryKey();
        List<Integer> columns = primary != null
                ? primary.columns()
                : definition.liveColumns().stream()
                        .map(column -> column.number())
                        .toList();
        return "the row " + Violations.names(definition, columns) + "="
                + Violations.values(
                        definition, columns, columns.stream().map(row::get).toArray(), context.zone());
    }

    /** For a row that cannot be loaded. */
    public static String describe(byte[] storedKey) {
        return "the row with the key 0x" + HexFormat.of().formatHex(storedKey);
    }
}
