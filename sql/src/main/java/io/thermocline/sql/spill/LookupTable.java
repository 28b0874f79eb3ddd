package io.thermocline.sql.spill;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import org.jspecify.annotations.Nullable;

/**
 * Entries by key, of any number, for those who must answer each lookup at once and so cannot partition their input. It
 * has its workspace to itself.
 *
 * <p>A full hash table becomes a run on disk, and runs of like size are merged. A lookup then costs about one read for
 * each run, but a Bloom filter turns most absent keys away.
 */
public final class LookupTable {
    private static final long[] NO_FILTER = {};

    private final Workspace workspace;
    private final HashTable recent;
    /** Oldest and longest first. */
    private final List<IndexedRun> runs = new ArrayList<>();

    private final Matches matches = new Matches();
    private long[] filter = NO_FILTER;

    public LookupTable(Workspace workspace) {
        this.workspace = workspace;
        this.recent = new HashTable(workspace);
    }

    public void add(Entry entry) {
        while (!recent.tryAdd(entry)) {
            writeRun();
            while (runs.size() > 1
                    && runs.get(runs.size() - 2).tape.size()
                            < 2 * runs.getLast().tape.size()) {
                mergeLastRuns();
            }
        }
    }

    /** Adds the entry unless its key is there, and returns whether it did. */
    public boolean addIfAbsent(Entry entry) {
        boolean absent = find(entry).next() == null;
        if (absent) {
            add(entry);
        }
        return absent;
    }

    /** Makes lookups as cheap as can be, when no more will be added. */
    public void compact() {
        while (runs.size() > 1) {
            mergeLastRuns();
        }
    }

    /** The entries with this key, in the order added. The key must stay as it is while they are read. */
    public Entries find(Entry key) {
        matches.start(key);
        return matches;
    }

    private void writeRun() {
        if (runs.isEmpty()) {
            filter = new long[(int) Math.max(1, workspace.usedBytes() / 4 / Long.BYTES)];
            workspace.reserve((long) filter.length * Long.BYTES);
        }
        long[] order = new long[recent.size()];
        for (int i = 0; i < order.length; i++) {
            Entry entry = recent.get(i);
            long hash = entry.hash();
            filter[filterWord(hash)] |= filterBits(hash);
            order[i] = ((long) IndexedRun.rank(entry) << Integer.SIZE) | i;
        }
        Arrays.sort(order);
        PrimitiveIterator.OfLong sorted = Arrays.stream(order).iterator();
        runs.add(new IndexedRun(workspace, () -> sorted.hasNext() ? recent.get((int) sorted.nextLong()) : null));
        recent.clear();
    }

    private void mergeLastRuns() {
        Tape newer = runs.removeLast().tape;
        Tape older = runs.removeLast().tape;
        runs.add(new IndexedRun(workspace, new Merge(List.of(older, newer), IndexedRun.ORDER)));
        older.discard();
        newer.discard();
    }

    private int filterWord(long hash) {
        return (int) Math.unsignedMultiplyHigh(hash, filter.length);
    }

    private static long filterBits(long hash) {
        return (1L << (hash & 63)) | (1L << ((hash >>> 6) & 63));
    }

    private boolean mayBeOnDisk(Entry key) {
        if (runs.isEmpty()) {
            return false;
        }
        long hash = key.hash();
        return (~filter[filterWord(hash)] & filterBits(hash)) == 0;
    }

    /** Frees everything, and makes it as new. */
    public void clear() {
        recent.clear();
        runs.clear();
        filter = NO_FILTER;
        matches.key.forget();
        workspace.clear();
    }

    private final class Matches implements Entries {
        private final Entry key = new Entry();
        private int rank;
        private int run;
        private int number;

        void start(Entry sought) {
            key.view(sought.bytes, sought.start, sought.keyBytes, 0);
            number = recent.find(key);
            run = runs.size();
            if (mayBeOnDisk(key)) {
                run = 0;
                rank = IndexedRun.rank(key);
                for (IndexedRun each : runs) {
                    each.seek(rank);
                }
            }
        }

        @Override
        public @Nullable Entry next() {
            for (; run < runs.size(); run++) {
                Entry entry = runs.get(run).next(key, rank);
                if (entry != null) {
                    return entry;
                }
            }
            if (number == HashTable.NONE) {
                return null;
            }
            Entry entry = recent.get(number);
            number = recent.findNext(number);
            return entry;
        }
    }
}
