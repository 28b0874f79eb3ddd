package io.thermocline.sql.spill;

import java.util.Arrays;

/**
 * Entries in memory, numbered from 0 as they are added and found by key. Several may have one key; they take one
 * bucket together, so that a frequent key does not slow the search for others.
 */
public final class HashTable {
    public static final int NONE = -1;

    private static final int FIRST_CAPACITY = 8;
    /** An address, a link and two buckets. */
    private static final int BYTES_PER_ENTRY = 2 * Integer.BYTES + 2 * Long.BYTES;

    private static final int[] NO_INTS = {};
    private static final long[] NO_BUCKETS = {0};

    private final Workspace workspace;
    private final EntryPages pages;
    private final Entry entry = new Entry();
    /** Open addressing. A key's hash in the high half, and one more than its last entry's number in the low; or 0. */
    private long[] buckets = NO_BUCKETS;

    private int[] addresses = NO_INTS;
    /** The next entry with the same key. The last leads back to the first. */
    private int[] links = NO_INTS;

    private int size;

    public HashTable(Workspace workspace) {
        this.workspace = workspace;
        this.pages = new EntryPages(workspace);
    }

    public int size() {
        return size;
    }

    /** Adds a copy, unless memory is lacking. The first entry is never refused. */
    public boolean tryAdd(Entry added) {
        if (size == addresses.length && !tryGrow()) {
            return false;
        }
        int address = pages.tryAdd(added);
        if (address == EntryPages.REFUSED) {
            return false;
        }
        int hash = (int) added.hash();
        int bucket = bucketOf(added, hash);
        int last = lastOf(bucket);
        addresses[size] = address;
        links[size] = last == NONE ? size : links[last];
        if (last != NONE) {
            links[last] = size;
        }
        buckets[bucket] = ((long) hash << Integer.SIZE) | ++size;
        return true;
    }

    private boolean tryGrow() {
        int more = Math.max(FIRST_CAPACITY, size);
        if (size == 0) {
            workspace.reserve((long) more * BYTES_PER_ENTRY);
        } else if (!workspace.tryReserve((long) more * BYTES_PER_ENTRY)) {
            return false;
        }
        addresses = Arrays.copyOf(addresses, size + more);
        links = Arrays.copyOf(links, size + more);
        long[] old = buckets;
        buckets = new long[2 * addresses.length];
        int mask = buckets.length - 1;
        for (long content : old) {
            if (content != 0) {
                int bucket = (int) (content >>> Integer.SIZE) & mask;
                while (buckets[bucket] != 0) {
                    bucket = (bucket + 1) & mask;
                }
                buckets[bucket] = content;
            }
        }
        return true;
    }

    /** The bucket that holds the key, or else the empty one that would. */
    private int bucketOf(Entry key, int hash) {
        int mask = buckets.length - 1;
        int bucket = hash & mask;
        while (buckets[bucket] != 0
                && !((int) (buckets[bucket] >>> Integer.SIZE) == hash
                        && get(lastOf(bucket)).hasKeyOf(key))) {
            bucket = (bucket + 1) & mask;
        }
        return bucket;
    }

    private int lastOf(int bucket) {
        return (int) buckets[bucket] - 1;
    }

    /** The number of the first entry with this key, or {@link #NONE}. */
    public int find(Entry key) {
        int last = lastOf(bucketOf(key, (int) key.hash()));
        return last == NONE ? NONE : links[last];
    }

    /** The number of the next entry with the same key, or {@link #NONE}. */
    public int findNext(int number) {
        return links[number] > number ? links[number] : NONE;
    }

    public Entry get(int number) {
        return pages.get(addresses[number], entry);
    }

    /** Empties it. The memory goes back to the workspace. */
    public void clear() {
        pages.clear();
        workspace.release((long) addresses.length * BYTES_PER_ENTRY);
        buckets = NO_BUCKETS;
        addresses = NO_INTS;
        links = NO_INTS;
        size = 0;
        entry.forget();
    }
}
