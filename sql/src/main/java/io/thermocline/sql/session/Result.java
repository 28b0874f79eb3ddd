package io.thermocline.sql.session;

import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.ValueCodec;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a statement gave. A query's rows are fetched a batch at a time as they are read, and outlast their transaction. */
public final class Result implements AutoCloseable {
    private static final int BATCH_ROWS = 256;
    private static final long BATCH_HEAP_BYTES = 256 * Sizes.KIB;
    private static final @Nullable Object[] NO_VALUES = {};

    /** The rows that are not in the batch. */
    interface Rest {
        /** Puts the next batch in the result, and returns whether there may be another. */
        boolean refill(Result result);

        void close();
    }

    private final String command;
    private final @Nullable List<Column> columns;
    private final int width;
    private long count;

    /** The rows of a batch, one after the other. */
    private @Nullable Object[] batch = NO_VALUES;

    private int batchRows;
    private int row = -1;
    private @Nullable Rest remainder;

    Result(String command, @Nullable List<Column> columns) {
        this.command = command;
        this.columns = columns;
        this.width = columns == null ? 0 : columns.size();
    }

    static Result ofCount(String command, long count) {
        Result result = new Result(command, null);
        result.count = count;
        return result;
    }

    /** The values are those of one row after another. */
    static Result of(String command, List<Column> columns, List<String> values) {
        Result result = new Result(command, columns);
        result.batch = values.toArray();
        result.batchRows = values.size() / columns.size();
        return result;
    }

    /** Such as {@code SELECT}, {@code INSERT} or {@code CREATE TABLE}. */
    public String command() {
        return command;
    }

    /** The number of rows that were changed. */
    public long count() {
        return count;
    }

    public boolean hasRows() {
        return columns != null;
    }

    public List<Column> columns() {
        return columns == null ? List.of() : columns;
    }

    public boolean next() {
        if (row + 1 == batchRows && remainder != null && !remainder.refill(this)) {
            remainder = null;
        }
        if (row < batchRows) {
            row++;
        }
        return row < batchRows;
    }

    /** A value of the current row. The first has index 0. */
    public @Nullable Object get(int index) {
        if (row < 0 || row >= batchRows) {
            throw new SqlException(SqlState.INVALID_CURSOR_STATE, "the result is not on a row");
        }
        return batch[row * width + Objects.checkIndex(index, width)];
    }

    @Override
    public void close() {
        batch = NO_VALUES;
        batchRows = 0;
        row = 0;
        if (remainder != null) {
            remainder.close();
            remainder = null;
        }
    }

    /** Replaces the batch, and returns whether the source may have more. If this fails, the batch is empty. */
    boolean fill(RowSource source) {
        discardBatch();
        int rows = 0;
        long bytes = 0;
        boolean more = true;
        while (rows < BATCH_ROWS && bytes < BATCH_HEAP_BYTES && (more = source.next())) {
            int offset = rows++ * width;
            if (offset == batch.length) {
                batch = Arrays.copyOf(batch, Math.max(width, 4 * offset));
            }
            source.copyRow(batch, offset);
            for (int i = offset; i < offset + width; i++) {
                bytes += ValueCodec.heapBytes(batch[i]);
            }
        }
        batchRows = rows;
        return more;
    }

    void discardBatch() {
        batchRows = 0;
        row = -1;
    }

    void continueWith(Rest rest) {
        remainder = rest;
    }

    /** Counts the rows as changed, together with those that are not in the batch. */
    void countRows(long others) {
        count = batchRows + others;
    }
}
