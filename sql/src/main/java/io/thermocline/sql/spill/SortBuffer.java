package io.thermocline.sql.spill;

import java.util.Arrays;

/**
 * Entries sorted in memory, stably, four key bytes at a time.
 *
 * <p>Each entry has one long: four bytes of its key above its address. Sorting the longs needs no comparator and touches
 * no entry, and equal keys stay in the order of their addresses. Entries that tie are sorted again by the next four
 * bytes in which any of them differ.
 */
final class SortBuffer {
    private static final long[] EMPTY = {};
    private static final int FIRST_CAPACITY = 16;
    private static final int ENTRIES_WORTH_A_POLL = 1024;
    private static final int ALL_EQUAL = -1;

    private final Workspace workspace;
    private final EntryPages pages;
    private final Entry entry = new Entry();
    private final Entry first = new Entry();
    private long[] items = EMPTY;
    private int size;

    SortBuffer(Workspace workspace) {
        this.workspace = workspace;
        this.pages = new EntryPages(workspace);
    }

    int size() {
        return size;
    }

    /** Adds a copy, unless memory is lacking. The first entry is never refused. */
    boolean tryAdd(Entry added) {
        if (size == items.length && !tryGrow()) {
            return false;
        }
        int address = pages.tryAdd(added);
        if (address == EntryPages.REFUSED) {
            return false;
        }
        items[size++] = address;
        return true;
    }

    private boolean tryGrow() {
        int more = Math.max(FIRST_CAPACITY, size / 2);
        if (size == 0) {
            workspace.reserve((long) more * Long.BYTES);
        } else if (!workspace.tryReserve((long) more * Long.BYTES)) {
            return false;
        }
        items = Arrays.copyOf(items, size + more);
        return true;
    }

    Entry get(int index) {
        return pages.get((int) items[index], entry);
    }

    void sort() {
        sort(0, size, 0);
    }

    /** Recurses on all ties but the most numerous, which it loops on, so the stack stays shallow whatever the keys. */
    private void sort(int start, int end, int equalBytes) {
        int from = start;
        int to = end;
        int depth = equalBytes;
        while (to - from > 1) {
            depth = firstDifference(from, to, depth);
            if (depth == ALL_EQUAL) {
                return;
            }
            sortByDigit(from, to, depth);
            depth += Integer.BYTES;
            int largestFrom = from;
            int largestTo = from;
            for (int tieFrom = from, tieTo; tieFrom < to; tieFrom = tieTo) {
                tieTo = endOfTie(tieFrom, to);
                if (tieTo - tieFrom > largestTo - largestFrom) {
                    sort(largestFrom, largestTo, depth);
                    largestFrom = tieFrom;
                    largestTo = tieTo;
                } else {
                    sort(tieFrom, tieTo, depth);
                }
            }
            from = largestFrom;
            to = largestTo;
        }
    }

    private int endOfTie(int from, int limit) {
        int to = from + 1;
        while (to < limit && items[to] >> Integer.SIZE == items[from] >> Integer.SIZE) {
            to++;
        }
        return to;
    }

    /** No key is the start of another, so those that agree up to the end of the first are equal. */
    private int firstDifference(int from, int to, int depth) {
        pages.get((int) items[from], first);
        int common = first.keyBytes;
        for (int i = from + 1; i < to && common > depth; i++) {
            Entry other = get(i);
            int mismatch = Arrays.mismatch(
                    first.bytes,
                    first.start + depth,
                    first.start + common,
                    other.bytes,
                    other.start + depth,
                    other.start + Math.min(common, other.keyBytes));
            if (mismatch >= 0) {
                common = depth + mismatch;
            }
        }
        return common == first.keyBytes ? ALL_EQUAL : common;
    }

    private void sortByDigit(int from, int to, int depth) {
        if (to - from >= ENTRIES_WORTH_A_POLL) {
            workspace.poll();
        }
        for (int i = from; i < to; i++) {
            Entry keyed = get(i);
            int digit = 0;
            for (int at = depth; at < depth + Integer.BYTES; at++) {
                digit = (digit << Byte.SIZE) | (at < keyed.keyBytes ? keyed.bytes[keyed.start + at] & 0xFF : 0);
            }
            items[i] = ((long) (digit ^ Integer.MIN_VALUE) << Integer.SIZE) | (int) items[i];
        }
        Arrays.sort(items, from, to);
    }

    void clear() {
        pages.clear();
        workspace.release((long) items.length * Long.BYTES);
        items = EMPTY;
        size = 0;
        entry.forget();
        first.forget();
    }
}
