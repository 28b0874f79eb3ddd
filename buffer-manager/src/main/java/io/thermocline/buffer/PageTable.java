package io.thermocline.buffer;

import io.thermocline.swizzling.Frames;
import java.util.Arrays;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** Finds the loading and cooling pages by id. The chains run through the frame headers. */
final class PageTable {
    private static final int STRIPES = 64;
    private static final int MAX_BUCKETS = 1 << 20;

    /** A lock over some of the buckets, and the condition that a load among them has ended. */
    record Stripe(ReentrantLock lock, Condition loadEnded) {}

    private final Frames frames;
    /** By stripe. Each has an array of its own, so that it can be resized under its lock alone. */
    private final int[][] buckets = new int[STRIPES][];

    private final Stripe[] stripes = new Stripe[STRIPES];

    PageTable(Frames frames) {
        this.frames = frames;
        Arrays.setAll(buckets, _ -> emptyBuckets());
        Arrays.setAll(stripes, _ -> {
            ReentrantLock lock = new ReentrantLock();
            return new Stripe(lock, lock.newCondition());
        });
    }

    private int[] emptyBuckets() {
        int[] empty = new int[Math.clamp(Integer.highestOneBit(frames.capacity()) / 2, STRIPES, MAX_BUCKETS) / STRIPES];
        Arrays.fill(empty, Frames.NONE);
        return empty;
    }

    /** Follows a growth of the pool. */
    void resize() {
        for (int stripe = 0; stripe < STRIPES; stripe++) {
            int[] empty = emptyBuckets();
            stripes[stripe].lock().lock();
            try {
                int[] old = buckets[stripe];
                buckets[stripe] = empty;
                Arrays.stream(old).forEach(this::addChain);
            } finally {
                stripes[stripe].lock().unlock();
            }
        }
    }

    private void addChain(int first) {
        int frame = first;
        while (frame != Frames.NONE) {
            int next = frames.next(frame);
            add(frame);
            frame = next;
        }
    }

    Stripe stripe(long pageId) {
        return stripes[hash(pageId) % STRIPES];
    }

    /** The page's frame, or {@link Frames#NONE}. The caller holds the stripe. */
    int find(long pageId) {
        int frame = bucketsOf(pageId)[bucket(pageId)];
        while (frame != Frames.NONE && frames.pageId(frame) != pageId) {
            frame = frames.next(frame);
        }
        return frame;
    }

    void add(int frame) {
        long pageId = frames.pageId(frame);
        ReentrantLock lock = stripe(pageId).lock();
        lock.lock();
        try {
            frames.setNext(frame, bucketsOf(pageId)[bucket(pageId)]);
            bucketsOf(pageId)[bucket(pageId)] = frame;
        } finally {
            lock.unlock();
        }
    }

    void remove(int frame) {
        long pageId = frames.pageId(frame);
        ReentrantLock lock = stripe(pageId).lock();
        lock.lock();
        try {
            int before = bucketsOf(pageId)[bucket(pageId)];
            if (before == frame) {
                bucketsOf(pageId)[bucket(pageId)] = frames.next(frame);
                return;
            }
            while (frames.next(before) != frame) {
                before = frames.next(before);
            }
            frames.setNext(before, frames.next(frame));
        } finally {
            lock.unlock();
        }
    }

    private int[] bucketsOf(long pageId) {
        return buckets[hash(pageId) % STRIPES];
    }

    private int bucket(long pageId) {
        return (hash(pageId) / STRIPES) & (bucketsOf(pageId).length - 1);
    }

    private static int hash(long pageId) {
        return (int) ((pageId * 0x9E3779B97F4A7C15L) >>> 40);
    }
}
