package io.thermocline.sql.spill;

import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.ValueCodec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes some columns of a row, and reads them back. A byte before each eight tells which of them are NULL. */
public final class RowCodec {
    private final int[] columns;
    private final ValueCodec[] codecs;

    /** For the values at these indexes, which have these types. */
    public RowCodec(int[] columns, List<SqlType> types) {
        this.columns = columns;
        this.codecs = types.stream().map(ValueCodec::of).toArray(ValueCodec[]::new);
    }

    public void write(ByteWriter out, @Nullable Object[] row) {
        int flags = 0;
        for (int i = 0; i < columns.length; i++) {
            if (i % Byte.SIZE == 0) {
                flags = out.length();
                out.writeByte(0);
            }
            Object value = row[columns[i]];
            if (value == null) {
                out.array()[flags] |= (byte) (1 << (i % Byte.SIZE));
            } else {
                codecs[i].write(out, value);
            }
        }
    }

    public void read(ByteReader in, @Nullable Object[] row) {
        int nulls = 0;
        for (int i = 0; i < columns.length; i++) {
            nulls = i % Byte.SIZE == 0 ? in.readByte() : nulls >>> 1;
            row[columns[i]] = (nulls & 1) != 0 ? null : codecs[i].read(in);
        }
    }
}
