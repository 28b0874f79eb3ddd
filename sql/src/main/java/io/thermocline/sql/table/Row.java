package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.ValueCodec;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stored row, decoded only as far as it is asked for, with any new values laid over it.
 *
 * <pre>
 * varint   how many columns the table had when the row was written
 * bytes    a bit for each of them, from the low end of the first byte; set for NULL
 * values   those that are not NULL, as ValueCodec writes them
 * </pre>
 */
final class Row {
    private static final byte[] NO_COLUMNS = {0};

    private final ValueCodec[] codecs;
    private final List<ColumnDef> columns;
    private final ByteReader reader = new ByteReader();

    private byte[] bytes = NO_COLUMNS;
    private int length;
    private int storedColumns;
    private int bitmapStart;

    /** Where each value starts, known up to and including the column {@link #located}. */
    private final int[] starts;

    private int located;

    private final @Nullable Object[] newValues;
    private final BitSet assigned = new BitSet();

    Row(StoredTable table) {
        this.codecs = table.codecs;
        this.columns = table.definition().columns();
        this.starts = new int[codecs.length + 1];
        this.newValues = new Object[codecs.length];
    }

    /** Becomes a row that has yet to be given its values, and lets go of the last one. */
    void clear() {
        load(NO_COLUMNS);
    }

    void load(byte[] stored) {
        load(stored, stored.length);
    }

    /** The buffer must not change while this row is in use. */
    void load(ValueBuffer stored) {
        load(stored.bytes(), stored.length());
    }

    /** Becomes the stored row that another one has loaded. */
    void load(Row other) {
        load(other.bytes, other.length);
    }

    private void load(byte[] stored, int storedLength) {
        bytes = stored;
        length = storedLength;
        reader.reset(stored, 0, storedLength);
        storedColumns = (int) reader.readVarint();
        bitmapStart = reader.position();
        reader.skip(Math.ceilDiv(storedColumns, Byte.SIZE));
        starts[0] = reader.position();
        located = 0;
        if (!assigned.isEmpty()) {
            assigned.clear();
            Arrays.fill(newValues, null);
        }
    }

    /** Whether the table has all the stored columns, and their values take exactly the bytes that were loaded. */
    boolean isWhole() {
        return storedColumns >= 0 && storedColumns <= codecs.length && start(storedColumns) == length;
    }

    /** A copy of the bytes that were loaded. */
    byte[] image() {
        return Arrays.copyOf(bytes, length);
    }

    @Nullable
    Object get(int column) {
        if (assigned.get(column)) {
            return newValues[column];
        }
        if (column >= storedColumns) {
            return columns.get(column).missing();
        }
        if (isStoredAsNull(column)) {
            return null;
        }
        reader.reset(bytes, start(column), length);
        Object value = codecs[column].read(reader);
        if (located == column) {
            starts[++located] = reader.position();
        }
        return value;
    }

    /** All values by column number, with NULL for the dropped columns. */
    @Nullable
    Object[] values() {
        @Nullable Object[] values = new Object[codecs.length];
        for (int column = 0; column < values.length; column++) {
            values[column] = isNull(column) ? null : get(column);
        }
        return values;
    }

    void set(int column, @Nullable Object value) {
        assigned.set(column);
        newValues[column] = value;
    }

    boolean isAssigned(int column) {
        return assigned.get(column);
    }

    boolean isAnyAssigned(int[] some) {
        for (int column : some) {
            if (assigned.get(column)) {
                return true;
            }
        }
        return false;
    }

    boolean isNull(int column) {
        if (columns.get(column).dropped()) {
            return true;
        }
        return isStored(column) ? isStoredAsNull(column) : get(column) == null;
    }

    /** Values that have not changed are copied without being decoded. */
    void writeTo(ByteWriter out) {
        out.writeVarint(codecs.length);
        for (int first = 0; first < codecs.length; first += Byte.SIZE) {
            int bits = 0;
            for (int column = first; column < Math.min(first + Byte.SIZE, codecs.length); column++) {
                bits |= isNull(column) ? 1 << (column - first) : 0;
            }
            out.writeByte(bits);
        }
        for (int column = 0; column < codecs.length; column++) {
            if (isNull(column)) {
                continue;
            }
            if (isStored(column)) {
                out.writeBytes(bytes, start(column), start(column + 1) - start(column));
            } else {
                codecs[column].write(out, requireNonNull(get(column)));
            }
        }
    }

    private boolean isStored(int column) {
        return column < storedColumns && !assigned.get(column);
    }

    private boolean isStoredAsNull(int column) {
        return (bytes[bitmapStart + column / Byte.SIZE] >> (column % Byte.SIZE) & 1) != 0;
    }

    private int start(int column) {
        if (located < column) {
            reader.reset(bytes, starts[located], length);
            while (located < column) {
                if (!isStoredAsNull(located)) {
                    codecs[located].skip(reader);
                }
                starts[++located] = reader.position();
            }
        }
        return starts[column];
    }
}
