package io.thermocline.cold;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.DiskException;
import io.thermocline.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;

/**
 * Random work on a store, with two epochs in flight, beside a model of what each checkpoint must hold. The model is
 * right whichever call fails.
 */
final class Workload {
    private final Random random;
    private final int maxLength;
    private final List<Long> pages = new ArrayList<>();
    private final Map<Long, byte[]> newest = new HashMap<>();

    /** What the coming checkpoint must hold, once the next epoch has begun. */
    private Map<Long, byte[]> coming;

    private final Set<Long> changedInNextEpoch = new HashSet<>();
    private Map<Long, byte[]> published = Map.of();
    private long checkpoint;
    private long highestNumber;
    private boolean publishing;
    private Rig rig;

    Workload(long seed, int maxLength) {
        this.random = new Random(seed);
        this.maxLength = maxLength;
    }

    Rig rig() {
        return rig;
    }

    /** Opens the store, and checks that it holds exactly the last checkpoint, or the one that was being published. */
    void open(SimulatedDisk disk) {
        rig = new Rig(disk);
        if (publishing && rig.store.checkpointNumber() == checkpoint + 1) {
            checkpoint++;
            published = coming;
        }
        assertThat(rig.store.checkpointNumber()).isEqualTo(checkpoint);
        assertThat(rig.store.checkpointRecord()).isEqualTo(checkpoint == 0 ? null : record(checkpoint));
        publishing = false;
        coming = null;
        changedInNextEpoch.clear();
        newest.clear();
        newest.putAll(published);
        pages.clear();
        pages.addAll(new TreeSet<>(newest.keySet()));
        verify();
    }

    void verify() {
        pages.forEach(this::verify);
        rig.store.flush();
        // Together with the reads, this shows that no other page is stored.
        assertThat(rig.store.space().liveBytes())
                .isEqualTo(newest.values().stream()
                        .mapToLong(image -> StoredPage.bytes(image.length))
                        .sum());
    }

    private void verify(long pageId) {
        if (!Arrays.equals(rig.read(pageId), newest.get(pageId))) {
            throw new AssertionError("page " + PageId.toString(pageId) + " has the wrong image");
        }
    }

    long highestNumber() {
        return highestNumber;
    }

    void step() {
        int choice = random.nextInt(100);
        if (choice < 14 || pages.isEmpty()) {
            add(1 + random.nextInt(2));
        } else if (choice < 26) {
            free();
        } else if (choice < 72) {
            rewrite();
        } else if (choice < 84) {
            verify(pages.get(random.nextInt(pages.size())));
        } else if (choice < 88) {
            rig.store.free(rig.store.allocate(1), currentEpoch());
        } else if (choice < 90) {
            rig.store.flush();
        } else {
            rig.scheduler.stepAny(random);
        }
    }

    void add(int space) {
        long pageId = rig.store.allocate(space);
        assertThat(newest.containsKey(pageId)).as("allocated twice").isFalse();
        highestNumber = Math.max(highestNumber, PageId.number(pageId));
        try {
            write(pageId, currentEpoch());
        } catch (DiskException e) {
            rig.store.free(pageId, currentEpoch());
            throw e;
        }
        pages.add(pageId);
    }

    /** Makes the pages added from here on fall into another chunk. Returns the numbers passed over. */
    List<Long> skipChunk() {
        return LongStream.range(0, Chunk.ENTRIES)
                .mapToObj(_ -> rig.store.allocate(1))
                .toList();
    }

    private void rewrite() {
        long pageId = pages.get(random.nextInt(pages.size()));
        boolean lateImage = coming != null && !changedInNextEpoch.contains(pageId) && random.nextInt(3) == 0;
        write(pageId, lateImage ? checkpoint + 1 : currentEpoch());
    }

    private void write(long pageId, long epoch) {
        int length = random.nextInt(5) == 0 ? maxLength : random.nextInt(maxLength + 1);
        byte[] image = Rig.image(pageId, random.nextLong(), length);
        Rig.stage(rig.store, pageId, epoch, random.nextInt(4) == 0 ? Lifetime.SHORT : Lifetime.LONG, image);
        newest.put(pageId, image);
        if (epoch > checkpoint + 1) {
            changedInNextEpoch.add(pageId);
        } else if (coming != null) {
            coming.put(pageId, image);
        }
    }

    private void free() {
        Collections.swap(pages, random.nextInt(pages.size()), pages.size() - 1);
        long pageId = pages.removeLast();
        rig.store.free(pageId, currentEpoch());
        newest.remove(pageId);
        if (coming != null) {
            changedInNextEpoch.add(pageId);
        }
    }

    private long currentEpoch() {
        return checkpoint + (coming == null ? 1 : 2);
    }

    void beginNextEpoch() {
        coming = new HashMap<>(newest);
    }

    void publish() {
        publishing = true;
        rig.store.publish(checkpoint + 1, record(checkpoint + 1));
        publishing = false;
        checkpoint++;
        published = coming;
        coming = null;
        changedInNextEpoch.clear();
    }

    private static byte[] record(long checkpoint) {
        return Rig.image(0, checkpoint, 100);
    }
}
