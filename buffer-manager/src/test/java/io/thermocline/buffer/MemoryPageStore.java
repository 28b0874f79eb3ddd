package io.thermocline.buffer;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cold.Lifetime;
import io.thermocline.cold.PageId;
import io.thermocline.cold.PageStore;
import io.thermocline.io.DiskException;
import io.thermocline.io.SqlState;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A page store on the heap, with a very small write buffer, that catches misuse and remembers every checkpoint. */
public final class MemoryPageStore implements PageStore {
    private static final int BUFFERED_IMAGES = 8;
    private static final byte[] FREED = {};

    /** By page, then by epoch. */
    private final Map<Long, TreeMap<Long, byte[]>> images = new HashMap<>();

    private final Set<Long> allocated = new HashSet<>();
    private long nextNumber = 1;
    private int buffered;
    private long reads;
    private boolean writesFail;
    private volatile Runnable beforeRead = () -> {};

    @Override
    public synchronized long allocate(int space) {
        long pageId = PageId.of(space, nextNumber++);
        allocated.add(pageId);
        return pageId;
    }

    @Override
    public synchronized boolean tryStage(long pageId, long epoch, Lifetime lifetime, byte[] image, int length) {
        assertThat(length).isLessThanOrEqualTo(MAX_IMAGE_BYTES);
        if (isFull()) {
            return false;
        }
        buffered++;
        record(pageId, epoch, Arrays.copyOf(image, length));
        return true;
    }

    @Override
    public synchronized void free(long pageId, long epoch) {
        record(pageId, epoch, FREED);
        allocated.remove(pageId);
    }

    private void record(long pageId, long epoch, byte[] image) {
        TreeMap<Long, byte[]> versions = images.computeIfAbsent(pageId, _ -> new TreeMap<>());
        if (!allocated.contains(pageId) || versions.higherKey(epoch) != null) {
            throw new AssertionError("page " + pageId + " is not allocated, or went back to epoch " + epoch);
        }
        versions.put(epoch, image);
    }

    @Override
    public synchronized boolean isFull() {
        return buffered == BUFFERED_IMAGES;
    }

    @Override
    public synchronized void flush() {
        if (writesFail) {
            throw new DiskException(SqlState.DISK_FULL, "no space left", null);
        }
        buffered = 0;
    }

    @Override
    public int read(long pageId, MemorySegment target, long offset) {
        beforeRead.run();
        synchronized (this) {
            if (!allocated.contains(pageId) || !images.containsKey(pageId)) {
                throw new AssertionError("page " + pageId + " was freed, or never written");
            }
            byte[] image = images.get(pageId).lastEntry().getValue();
            MemorySegment.copy(image, 0, target, JAVA_BYTE, offset, image.length);
            reads++;
            return image.length;
        }
    }

    /** The store that a restart from the checkpoint of this epoch would find. */
    public synchronized MemoryPageStore asOf(long epoch) {
        MemoryPageStore past = new MemoryPageStore();
        past.nextNumber = nextNumber;
        images.forEach((pageId, versions) -> {
            Map.Entry<Long, byte[]> version = versions.floorEntry(epoch);
            if (version != null && version.getValue().length > 0) {
                past.allocated.add(pageId);
                past.record(pageId, version.getKey(), version.getValue());
            }
        });
        return past;
    }

    public synchronized int pages() {
        return allocated.size();
    }

    public synchronized long reads() {
        return reads;
    }

    public synchronized void failWrites(boolean fail) {
        writesFail = fail;
    }

    /** Runs {@code action}, which may block or throw, at the start of every read. */
    public void beforeRead(Runnable action) {
        beforeRead = action;
    }
}
