package io.thermocline.sql.spill;

import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A tape of entries in the order of their {@link #rank}, with fences in memory that say where to look for one. */
final class IndexedRun {
    static final Comparator<Entry> ORDER = Comparator.comparingInt(IndexedRun::rank);

    private static final int MAX_FENCES = 8192;

    final Tape tape;
    private final Tape.Reader reader;
    private int[] ranks = new int[16];
    private long[] positions = new long[16];
    private int fences;
    private long bytesBetweenFences = 256;

    IndexedRun(Workspace workspace, Entries sorted) {
        this.tape = new Tape(workspace);
        this.reader = tape.reader();
        for (Entry entry = sorted.next(); entry != null; entry = sorted.next()) {
            if (fences == 0 || tape.position() - positions[fences - 1] >= bytesBetweenFences) {
                addFence(rank(entry));
            }
            tape.add(entry);
        }
        tape.finish();
    }

    /** A hash under which keys that differ only in their last byte are neighbours: counting numbers share blocks. */
    static int rank(Entry entry) {
        int last = entry.keyBytes - 1;
        return last < 0 ? 0 : (int) entry.hashOfFirst(last) + (entry.bytes[entry.start + last] & 0xFF);
    }

    private void addFence(int rank) {
        if (fences == MAX_FENCES) {
            fences /= 2;
            bytesBetweenFences *= 2;
            for (int i = 0; i < fences; i++) {
                ranks[i] = ranks[2 * i];
                positions[i] = positions[2 * i];
            }
        } else if (fences == ranks.length) {
            ranks = Arrays.copyOf(ranks, 2 * fences);
            positions = Arrays.copyOf(positions, 2 * fences);
        }
        ranks[fences] = rank;
        positions[fences++] = tape.position();
    }

    /** Goes to the last fence below a rank. */
    void seek(int rank) {
        int low = 0;
        for (int high = fences - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (ranks[middle] < rank) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        reader.seek(positions[low]);
    }

    /** After {@link #seek}: the next entry with this key, which has this rank. */
    @Nullable
    Entry next(Entry key, int rank) {
        for (Entry entry = reader.next(); entry != null && rank(entry) <= rank; entry = reader.next()) {
            if (entry.hasKeyOf(key)) {
                return entry;
            }
        }
        return null;
    }
}
