package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.KeyCodec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that a table is partitioned by, and the order of their values. */
record PartitionKey(TableDef table) {
    private static final int AFTER_ALL = 0xFF;

    Partitioning partitioning() {
        return requireNonNull(table.layout().partitioning());
    }

    int size() {
        return partitioning().columns().size();
    }

    ColumnDef column(int part) {
        return table.columns().get(partitioning().columns().get(part));
    }

    int compare(Bounds.Edge one, Bounds.Edge other) {
        return Arrays.compareUnsigned(bytesOf(one.values(), one.max()), bytesOf(other.values(), other.max()));
    }

    /** Equal for equal values of a list, such as 1.0 and 1.00. */
    ByteBuffer identity(@Nullable Object value) {
        return ByteBuffer.wrap(bytesOf(Collections.singletonList(value), false));
    }

    private byte[] bytesOf(List<? extends @Nullable Object> values, boolean afterAll) {
        ByteWriter out = new ByteWriter();
        for (int part = 0; part < values.size(); part++) {
            KeyCodec.write(out, column(part).type(), values.get(part), false, false);
        }
        if (afterAll) {
            out.writeByte(AFTER_ALL);
        }
        return out.toArray();
    }

    /** Where a range that ends at {@code upper} begins: at the end of the nearest range below it. */
    Bounds.Edge startBelow(Bounds.Edge upper) {
        return table.layout().partitions().stream()
                .flatMap(partition ->
                        partition.bounds() instanceof Bounds.Range range ? Stream.of(range.to()) : Stream.empty())
                .filter(end -> compare(end, upper) < 0)
                .max(this::compare)
                .orElse(Bounds.Edge.MIN);
    }

    /** The bounds were stored, and the rows placed, by the column as it is. */
    static void requireOutside(TableDef table, Name column, String verb) {
        Partitioning partitioning = table.layout().partitioning();
        if (partitioning != null
                && partitioning.columns().contains(table.column(column).number())) {
            throw new SqlException(
                            SqlState.INVALID_TABLE_DEFINITION,
                            "cannot " + verb + " column \"" + column
                                    + "\" because it is part of the partition key of relation \"" + table.name() + "\"")
                    .withHint("Copy the rows to a new table.")
                    .at(column.position());
        }
    }
}
