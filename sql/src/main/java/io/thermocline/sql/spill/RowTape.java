package io.thermocline.sql.spill;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.ValueCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows in the order they were added: the first in memory, for as long as that is granted, and the rest in a file. */
public final class RowTape implements AutoCloseable {
    private static final int ROW_BYTES = 24;

    private final Workspace workspace;
    private final List<SqlType> types;
    private List<@Nullable Object[]> resident = new ArrayList<>();
    private @Nullable StoredRows stored;
    private long size;

    public RowTape(Spill spill, List<SqlType> types) {
        this(new Workspace(spill, () -> {}), types);
    }

    /** Makes one that has the workspace to itself. */
    public RowTape(Workspace workspace, List<SqlType> types) {
        this.workspace = workspace;
        this.types = types;
    }

    /** Adds a copy of the row. */
    public void add(@Nullable Object[] row) {
        @Nullable Object[] copy = Arrays.copyOf(row, types.size());
        long bytes = ROW_BYTES;
        for (Object value : copy) {
            bytes += Integer.BYTES + ValueCodec.heapBytes(value);
        }
        if (stored == null && workspace.tryReserve(bytes)) {
            resident.add(copy);
        } else {
            if (stored == null) {
                stored = new StoredRows(workspace, types);
            }
            stored.add(copy, bytes);
        }
        size++;
    }

    public long size() {
        return size;
    }

    public Reader reader() {
        return new Reader();
    }

    /** Frees its memory and its file, which leaves it empty and fit to be filled again. It does not fail. */
    @Override
    public void close() {
        if (!resident.isEmpty()) {
            resident = new ArrayList<>();
        }
        stored = null;
        size = 0;
        workspace.clear();
    }

    /** Reads from the first row, and may trail the writer. It ends with the tape's closing. */
    public final class Reader {
        private StoredRows.@Nullable Chunk chunk;
        private long position;

        private Reader() {}

        /** Copies the next row, if there is one yet. */
        public boolean next(@Nullable Object[] into) {
            if (position >= size) {
                return false;
            }
            System.arraycopy(get(position++), 0, into, 0, types.size());
            return true;
        }

        /** Any row, which must not be changed. Rows near the last that this reader got are the cheapest. */
        public @Nullable Object[] get(long index) {
            if (index < resident.size()) {
                return resident.get((int) index);
            }
            long row = index - resident.size();
            if (chunk == null || !chunk.holds(row)) {
                chunk = requireNonNull(stored).chunkWith(row);
            }
            return chunk.get(row);
        }
    }
}
