package io.thermocline.recovery.check;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** A set of page ids, at a bit each where they are dense: 32 MiB for a terabyte. */
final class PageSet {
    private static final int GROUP_BITS = 16;
    private static final int IN_GROUP = (1 << GROUP_BITS) - 1;

    private final Map<Long, BitSet> groups = new HashMap<>();

    /** Returns false if it was there already. */
    boolean add(long pageId) {
        boolean isNew = !contains(pageId);
        groups.computeIfAbsent(pageId >>> GROUP_BITS, _ -> new BitSet()).set((int) pageId & IN_GROUP);
        return isNew;
    }

    boolean contains(long pageId) {
        BitSet group = groups.get(pageId >>> GROUP_BITS);
        return group != null && group.get((int) pageId & IN_GROUP);
    }
}
