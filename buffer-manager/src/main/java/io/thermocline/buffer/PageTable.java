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
    private final int[] buckets;
    private final Stripe[] stripes = new Stripe[STRIPES];

    PageTable(Frames frames) {
        this.frames = frames;
        this.buckets = new int[Math.clamp(Integer.highestOneBit(frames.capacity()) / 2, STRIPES, MAX_BUCKETS)];
        Arrays.fill(buckets, Frames.NONE);
        Arrays.setAll(stripes, _ -> {
            ReentrantLock lock = new ReentrantLock();
            return new Stripe(lock, lock.newCondition());
        });
    }

    Stripe stripe(long pageId) {
        return stripes[bucket(pageId) % STRIPES];
    }

    /** The page's frame, or {@link Frames#NONE}. The caller holds the stripe. */
    int find(long pageId) {
        int frame = buckets[bucket(pageId)];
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
            frames.setNext(frame, buckets[bucket(pageId)]);
            buckets[bucket(pageId)] = frame;
        } finally {
            lock.unlock();
        }
    }

    void remove(int frame) {
        long pageId = frames.pageId(frame);
        ReentrantLock lock = stripe(pageId).lock();
        lock.lock();
        try {
            int before = buckets[bucket(pageId)];
            if (before == frame) {
                buckets[bucket(pageId)] = frames.next(frame);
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

    private int bucket(long pageId) {
        return (int) ((pageId * 0x9E3779B97F4A7C15L) >>> 40) & (buckets.length - 1);
    }
}
