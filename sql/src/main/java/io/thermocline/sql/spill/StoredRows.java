package io.thermocline.sql.spill;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a {@link RowTape} that found no memory. They are written and read in chunks, each one entry of a tape. */
final class StoredRows {
    private static final int BLOCKS_OF_HEAP_PER_CHUNK = 2;

    /** Enough that a window frame which slides over the edges of chunks does not read them for every row. */
    private static final int CACHED_CHUNKS = 6;

    record Chunk(long firstRow, List<@Nullable Object[]> rows) {
        boolean holds(long row) {
            return row >= firstRow && row - firstRow < rows.size();
        }

        @Nullable
        Object[] get(long row) {
            return rows.get((int) (row - firstRow));
        }
    }

    private final int width;
    private final RowCodec codec;
    private final long chunkBytes;
    private final Tape tape;
    private final Tape.Reader reader;
    private final ByteWriter out = new ByteWriter();
    private final @Nullable Chunk[] cache = new Chunk[CACHED_CHUNKS];
    private long[] firstRows = new long[16];
    private long[] positions = new long[16];
    private int written;
    private Chunk open = new Chunk(0, new ArrayList<>());
    private long openBytes;

    StoredRows(Workspace workspace, List<SqlType> types) {
        this.width = types.size();
        this.codec = new RowCodec(IntStream.range(0, width).toArray(), types);
        this.chunkBytes = (long) BLOCKS_OF_HEAP_PER_CHUNK * workspace.blockBytes();
        this.tape = new Tape(workspace);
        this.reader = tape.reader();
        workspace.reserve((CACHED_CHUNKS + 1) * chunkBytes);
    }

    /** Keeps the array, which holds so much heap. */
    void add(@Nullable Object[] row, long bytes) {
        if (openBytes >= chunkBytes) {
            writeOpenChunk();
        }
        open.rows().add(row);
        openBytes += bytes;
    }

    private void writeOpenChunk() {
        if (written == positions.length) {
            firstRows = Arrays.copyOf(firstRows, 2 * written);
            positions = Arrays.copyOf(positions, 2 * written);
        }
        out.reset();
        out.writeVarint(open.rows().size());
        for (@Nullable Object[] row : open.rows()) {
            codec.write(out, row);
        }
        firstRows[written] = open.firstRow();
        positions[written] = tape.position();
        tape.add(new Entry().view(out, 0));
        remember(written++, open, openBytes);
        open = new Chunk(open.firstRow() + open.rows().size(), new ArrayList<>());
        openBytes = 0;
    }

    /** A chunk that one huge row has swollen is held only by those who read it. */
    private void remember(int index, Chunk chunk, long bytes) {
        if (bytes <= 2 * chunkBytes) {
            cache[index % CACHED_CHUNKS] = chunk;
        }
    }

    Chunk chunkWith(long row) {
        if (row >= open.firstRow()) {
            return open;
        }
        int found = Arrays.binarySearch(firstRows, 0, written, row);
        int index = found >= 0 ? found : -found - 2;
        Chunk cached = cache[index % CACHED_CHUNKS];
        return cached != null && cached.holds(row) ? cached : read(index);
    }

    private Chunk read(int index) {
        reader.seek(positions[index]);
        Entry entry = requireNonNull(reader.next());
        ByteReader in = entry.value();
        Chunk chunk = new Chunk(firstRows[index], new ArrayList<>());
        for (long left = in.readVarint(); left > 0; left--) {
            @Nullable Object[] row = new Object[width];
            codec.read(in, row);
            chunk.rows().add(row);
        }
        remember(index, chunk, entry.length());
        return chunk;
    }
}
