package io.thermocline.sql.spill;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stable external merge sort of entries by their keys. It has its workspace to itself. */
public final class Sorter {
    private static final long NO_LIMIT = Long.MAX_VALUE;
    private static final int MAX_MERGED_RUNS = 256;
    private static final int MIN_SURPLUS = 32;

    private final Workspace workspace;
    private SortBuffer buffer;
    private List<Tape> runs = new ArrayList<>();
    private long limit = NO_LIMIT;
    /** Enough entries have been seen up to this key. */
    private @Nullable Entry cutoff;

    public Sorter(Workspace workspace) {
        this.workspace = workspace;
        this.buffer = new SortBuffer(workspace);
    }

    /** Says that no more than the first {@code count} entries will be read, at least one. */
    public void keepOnly(long count) {
        limit = count;
    }

    /** Whether an entry with this key could be among those that are kept. */
    public boolean wants(Entry key) {
        return cutoff == null || key.compareKeys(cutoff) < 0;
    }

    public void add(Entry entry) {
        append(entry);
        if (buffer.size() - limit >= Math.max(limit, MIN_SURPLUS)) {
            dropSurplus();
        }
    }

    private void append(Entry entry) {
        while (!buffer.tryAdd(entry)) {
            writeRun();
        }
    }

    private void dropSurplus() {
        SortBuffer full = buffer;
        int kept = sortBuffer();
        // Written off first, or the copies would find no room beside their originals.
        workspace.release(workspace.usedBytes());
        buffer = new SortBuffer(workspace);
        for (int i = 0; i < kept; i++) {
            append(full.get(i));
        }
    }

    /** Returns how many of the buffer's entries matter. */
    private int sortBuffer() {
        buffer.sort();
        if (buffer.size() < limit) {
            return buffer.size();
        }
        Entry last = buffer.get((int) limit - 1);
        if (wants(last)) {
            cutoff = last.copyOfKey();
        }
        return (int) limit;
    }

    private void writeRun() {
        runs.add(record(sortedBuffer()));
        buffer.clear();
    }

    private Entries sortedBuffer() {
        int count = sortBuffer();
        return new Entries() {
            private int index;

            @Override
            public @Nullable Entry next() {
                return index < count ? buffer.get(index++) : null;
            }
        };
    }

    private Tape record(Entries entries) {
        Tape run = new Tape(workspace);
        for (Entry entry = entries.next(); entry != null && run.size() < limit; entry = entries.next()) {
            run.add(entry);
        }
        run.finish();
        return run;
    }

    /** Ends the input. Nothing may be added before the next {@link #clear}. */
    public Entries sorted() {
        if (runs.isEmpty()) {
            return sortedBuffer();
        }
        writeRun();
        int width = reserveReaders();
        // Only neighbours are merged, which keeps the sort stable, and no more of them than it takes.
        for (int at = 0; runs.size() > width; at++) {
            int count = Math.min(width, runs.size() - width + 1);
            if (at + count > runs.size()) {
                at = 0;
            }
            List<Tape> group = runs.subList(at, at + count);
            Tape merged = record(new Merge(group, Entry::compareKeys));
            group.forEach(Tape::discard);
            group.clear();
            group.add(merged);
        }
        return new Merge(runs, Entry::compareKeys);
    }

    private int reserveReaders() {
        long bytes = runs.stream().mapToLong(Tape::readerBytes).max().orElseThrow();
        int readers = 2;
        workspace.reserve(readers * bytes);
        while (readers < Math.min(runs.size(), MAX_MERGED_RUNS) && workspace.tryReserve(bytes)) {
            readers++;
        }
        return readers;
    }

    /** Frees everything, and makes it as new. */
    public void clear() {
        buffer.clear();
        if (!runs.isEmpty()) {
            runs = new ArrayList<>();
        }
        limit = NO_LIMIT;
        cutoff = null;
        workspace.clear();
    }
}
