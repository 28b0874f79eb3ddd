package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.KeyCodec;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One order of a table: that of the trees whose values are its rows, or that of a secondary index.
 *
 * <pre>
 * a secondary entry      key                   value
 *   that is unique       columns               2 bytes: the length of the columns; the row's key
 *   any other            columns, row's key    2 bytes: the length of the columns
 * </pre>
 *
 * In a global index, the length is followed by two bytes for that of the row's partition key, and by that key.
 *
 * <p>An entry with a NULL is never unique. The columns are written by {@link KeyCodec}, and shortened by {@link LongKeys}.
 */
public final class StoredIndex {
    /** Below the first byte of every value's key, and above that of a NULL that comes first. */
    static final int BEFORE_VALUES = 0x02;

    /** Above the first byte of every value's key, and not above that of a NULL that comes last. */
    static final int AFTER_VALUES = 0xFE;

    static final int AFTER_ALL = 0xFF;

    private static final int LENGTH_BYTES = 2;
    private static final int MAX_LENGTH = 0xFFFF;
    private static final byte[] NO_KEY = {};

    private final @Nullable IndexDef definition;
    private final List<IndexDef.Part> parts;
    private final SqlType[] types;
    final int[] columns;

    /** Its place among the table's indexes. */
    final int position;

    /** The one tree of a global index. */
    final @Nullable Place global;

    private StoredIndex(
            TableDef table,
            @Nullable IndexDef definition,
            List<IndexDef.Part> parts,
            int position,
            @Nullable Place global) {
        this.definition = definition;
        this.parts = parts;
        this.columns = parts.stream().mapToInt(IndexDef.Part::column).toArray();
        this.types = Arrays.stream(columns)
                .mapToObj(column -> table.columns().get(column).type())
                .toArray(SqlType[]::new);
        this.position = position;
        this.global = global;
    }

    /** The order of the rows: by the primary key, or else by their numbers. */
    static StoredIndex ofRows(TableDef table) {
        IndexDef key = table.primaryKey();
        return new StoredIndex(table, key, key == null ? List.of() : key.parts(), 0, null);
    }

    static StoredIndex secondary(TableDef table, IndexDef index, int position, @Nullable Place global) {
        return new StoredIndex(table, index, index.parts(), position, global);
    }

    static StoredIndex ofPartitionKey(TableDef table) {
        Partitioning partitioning = table.layout().partitioning();
        List<Integer> columns = partitioning == null ? List.of() : partitioning.columns();
        return new StoredIndex(
                table,
                null,
                columns.stream()
                        .map(column -> new IndexDef.Part(column, false, false))
                        .toList(),
                -1,
                null);
    }

    public IndexDef definition() {
        return requireNonNull(definition, "row numbers have no index");
    }

    public List<IndexDef.Part> parts() {
        return parts;
    }

    /** Whether its trees have the rows themselves. */
    public boolean isPrimary() {
        return position == 0;
    }

    public boolean isGlobal() {
        return global != null;
    }

    boolean isLocalSecondary() {
        return position > 0 && global == null;
    }

    public boolean isUnique() {
        return definition != null && definition.isUnique();
    }

    /** Whether some keys may be abbreviated. */
    public boolean mayHaveLongKeys() {
        long bytes = 0;
        for (SqlType type : types) {
            boolean varies = type.kind().isText() || type.kind() == TypeKind.NUMERIC;
            bytes += switch (type.kind()) {
                case BYTEA, JSONB, ARRAY -> LongKeys.KEPT_BYTES;
                default ->
                    !varies ? 20 : type.precision() == SqlType.NONE ? LongKeys.KEPT_BYTES : 4L * type.precision() + 8;
            };
        }
        return bytes >= LongKeys.KEPT_BYTES;
    }

    void writePart(ByteWriter out, int part, @Nullable Object value) {
        KeyCodec.write(
                out,
                types[part],
                value,
                parts.get(part).descending(),
                parts.get(part).nullsFirst());
    }

    /** The row's indexed columns, not yet abbreviated. */
    byte[] fullKey(Row row, ByteWriter scratch) {
        scratch.reset();
        for (int part = 0; part < columns.length; part++) {
            writePart(scratch, part, row.get(columns[part]));
        }
        return scratch.toArray();
    }

    /** Whether no other row may have this row's values. */
    boolean isUniqueFor(Row row) {
        for (int column : columns) {
            if (row.isNull(column)) {
                return false;
            }
        }
        return isUnique();
    }

    /** An entry of a secondary index. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
    record Entry(byte[] key, byte[] value, boolean unique) {
        byte[] partitionKey() {
            return StoredIndex.partitionKey(value);
        }
    }

    /** The row's entry in a local index. Its key is the same in a global one. */
    Entry entryOf(Row row, byte[] rowKey, ByteWriter scratch) {
        return entryOf(row, NO_KEY, rowKey, scratch);
    }

    Entry entryOf(Row row, byte[] partitionKey, byte[] rowKey, ByteWriter scratch) {
        byte[] indexed = LongKeys.stored(fullKey(row, scratch));
        byte[] head = global == null
                ? lengthOf(indexed)
                : joined(joined(lengthOf(indexed), lengthOf(partitionKey)), partitionKey);
        return isUniqueFor(row)
                ? new Entry(indexed, joined(head, rowKey), true)
                : new Entry(joined(indexed, rowKey), head, false);
    }

    private static byte[] lengthOf(byte[] key) {
        if (key.length > MAX_LENGTH) {
            throw new SqlException(
                    SqlState.LIMIT_EXCEEDED,
                    "a partition key may have at most " + MAX_LENGTH + " bytes if the table has a global index");
        }
        return new byte[] {(byte) (key.length >> Byte.SIZE), (byte) key.length};
    }

    private static int lengthAt(byte[] value, int offset) {
        return (value[offset] & 0xFF) << Byte.SIZE | (value[offset + 1] & 0xFF);
    }

    /** How many bytes of a secondary entry's key are the indexed columns. */
    static int indexedLength(ValueBuffer value) {
        return lengthAt(value.bytes(), 0);
    }

    /** The partition key in the value of a global entry. */
    static byte[] partitionKey(byte[] value) {
        return Arrays.copyOfRange(value, 2 * LENGTH_BYTES, 2 * LENGTH_BYTES + lengthAt(value, LENGTH_BYTES));
    }

    /** The key of the row that a secondary entry stands for. */
    byte[] rowKey(Entry entry) {
        return rowKey(entry.key, entry.value, entry.value.length);
    }

    byte[] rowKey(byte[] key, byte[] value, int valueLength) {
        int head = global == null ? LENGTH_BYTES : 2 * LENGTH_BYTES + lengthAt(value, LENGTH_BYTES);
        return valueLength > head
                ? Arrays.copyOfRange(value, head, valueLength)
                : Arrays.copyOfRange(key, lengthAt(value, 0), key.length);
    }

    static byte[] joined(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
