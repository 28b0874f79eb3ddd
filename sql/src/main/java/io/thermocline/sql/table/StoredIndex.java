package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.KeyCodec;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import io.thermocline.transaction.Store;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One of a table's trees: its own, whose values are rows, or that of a secondary index.
 *
 * <pre>
 * a secondary entry      key                   value
 *   that is unique       columns               2 bytes: the length of the columns; the row's key
 *   any other            columns, row's key    2 bytes: the length of the columns
 * </pre>
 *
 * An entry with a NULL is never unique. The columns are written by {@link KeyCodec}, and shortened by {@link LongKeys}.
 */
public final class StoredIndex {
    /** Below the first byte of every value's key, and above that of a NULL that comes first. */
    static final int BEFORE_VALUES = 0x02;

    /** Above the first byte of every value's key, and not above that of a NULL that comes last. */
    static final int AFTER_VALUES = 0xFE;

    static final int AFTER_ALL = 0xFF;

    private static final int LENGTH_BYTES = 2;

    private final @Nullable IndexDef definition;
    private final List<IndexDef.Part> parts;
    private final SqlType[] types;
    final int[] columns;
    final Store store;

    /** {@code definition} is null for the tree of a table that has row numbers in place of a primary key. */
    StoredIndex(TableDef table, @Nullable IndexDef definition, Store store) {
        this.definition = definition;
        this.parts = definition == null ? List.of() : definition.parts();
        this.columns = parts.stream().mapToInt(IndexDef.Part::column).toArray();
        this.types = Arrays.stream(columns)
                .mapToObj(column -> table.columns().get(column).type())
                .toArray(SqlType[]::new);
        this.store = store;
    }

    public IndexDef definition() {
        return requireNonNull(definition, "row numbers have no index");
    }

    public List<IndexDef.Part> parts() {
        return parts;
    }

    /** Whether this is the table's own tree. */
    public boolean isPrimary() {
        return definition == null || definition.role() == IndexDef.Role.PRIMARY_KEY;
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
    record Entry(byte[] key, byte[] value, boolean unique) {}

    Entry entryOf(Row row, byte[] rowKey, ByteWriter scratch) {
        byte[] indexed = LongKeys.stored(fullKey(row, scratch));
        byte[] length = {(byte) (indexed.length >> Byte.SIZE), (byte) indexed.length};
        return isUniqueFor(row)
                ? new Entry(indexed, joined(length, rowKey), true)
                : new Entry(joined(indexed, rowKey), length, false);
    }

    /** How many bytes of a secondary entry's key are the indexed columns. */
    static int indexedLength(ValueBuffer value) {
        return (value.bytes()[0] & 0xFF) << Byte.SIZE | (value.bytes()[1] & 0xFF);
    }

    /** The key of the row that a secondary entry stands for. */
    static byte[] rowKey(byte[] key, ValueBuffer value) {
        return value.length() > LENGTH_BYTES
                ? Arrays.copyOfRange(value.bytes(), LENGTH_BYTES, value.length())
                : Arrays.copyOfRange(key, indexedLength(value), key.length);
    }

    static byte[] joined(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
