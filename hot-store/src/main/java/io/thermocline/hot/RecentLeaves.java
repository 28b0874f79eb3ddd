package io.thermocline.hot;

/**
 * Some cold leaves that were lately read from disk. One that is read again while it is remembered here would have been
 * a hit with that many more frames for leaves. Threads share it without synchronisation, since it only feeds an estimate.
 */
final class RecentLeaves {
    private static final int FRAMES_PER_ENTRY = 16;
    private static final int MAX_ENTRIES = 1 << 16;

    private final int[] hashes;

    RecentLeaves(int frames) {
        this.hashes = new int[Math.clamp(frames / FRAMES_PER_ENTRY, 64, MAX_ENTRIES)];
    }

    /** Remembers a leaf in place of some other, and returns whether it was known already. */
    boolean add(long hash) {
        int place = (int) Math.unsignedMultiplyHigh(hash, hashes.length);
        boolean known = hashes[place] == (int) hash;
        hashes[place] = (int) hash;
        return known;
    }
}
