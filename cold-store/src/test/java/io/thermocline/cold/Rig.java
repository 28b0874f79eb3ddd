package io.thermocline.cold;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;

/** A store on a simulated disk, and the calls that a buffer pool would make on it. */
final class Rig implements AutoCloseable {
    static final Path PAGES = Path.of("/db/pages");
    static final Path CONTROL = Path.of("/db/control");
    static final UUID DATABASE = new UUID(7, 11);
    static final int SEGMENT_BYTES = 64 << 10;
    static final ColdStoreOptions SMALLEST = new ColdStoreOptions(256 << 10, SEGMENT_BYTES);

    /** More pages than the smallest directory cache covers. */
    static final int MANY_PAGES = (MemoryPlan.of(SMALLEST).frames() + 4) * Chunk.ENTRIES;

    final SimulatedDisk disk;
    final ManualScheduler scheduler = new ManualScheduler();
    final ColdStore store;

    Rig() {
        this(new SimulatedDisk());
    }

    Rig(SimulatedDisk disk) {
        this(disk, SMALLEST);
    }

    Rig(SimulatedDisk disk, ColdStoreOptions options) {
        this.disk = disk;
        this.store =
                ColdStore.open(disk, PAGES, SimulatedControlStore.open(disk, CONTROL), DATABASE, options, scheduler);
    }

    /** An image that no other page or version shares. */
    static byte[] image(long pageId, long version, int length) {
        byte[] image = new byte[length];
        new SplittableRandom(pageId * 1_000_003 + version).nextBytes(image);
        return image;
    }

    static void stage(ColdStore store, long pageId, long epoch, Lifetime lifetime, byte[] image) {
        while (!store.tryStage(pageId, epoch, lifetime, image, image.length)) {
            store.flush();
        }
    }

    static byte[] read(ColdStore store, long pageId) {
        byte[] target = new byte[8 + PageStore.MAX_IMAGE_BYTES];
        int length = store.read(pageId, MemorySegment.ofArray(target), 8);
        return Arrays.copyOfRange(target, 8, 8 + length);
    }

    long epoch() {
        return store.checkpointNumber() + 1;
    }

    void write(long pageId, Lifetime lifetime, byte[] image) {
        stage(store, pageId, epoch(), lifetime, image);
    }

    /** Adds pages to space 1, each with version 0 of its image. */
    long[] add(int count, Lifetime lifetime, int length) {
        long[] pages = new long[count];
        for (int i = 0; i < count; i++) {
            pages[i] = store.allocate(1);
            write(pages[i], lifetime, image(pages[i], 0, length));
        }
        return pages;
    }

    byte[] read(long pageId) {
        return read(store, pageId);
    }

    void checkpoint() {
        store.publish(epoch(), new byte[0]);
    }

    /** Does what a writer must before each operation. */
    void obeyBudget() {
        for (int round = 0; store.isOverBudget(); round++) {
            assertThat(round).as("rounds of helping").isLessThan(10_000);
            if (!store.clean()) {
                checkpoint();
            }
        }
    }

    Rig reopen() {
        close();
        return new Rig(disk);
    }

    List<Path> segmentFiles() {
        return SegmentNames.inStandardDirectories(disk, PAGES, Set.of());
    }

    @Override
    public void close() {
        store.close();
    }
}
