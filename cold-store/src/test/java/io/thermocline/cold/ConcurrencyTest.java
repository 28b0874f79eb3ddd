package io.thermocline.cold;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.Disk;
import io.thermocline.io.LocalDisk;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.ThreadScheduler;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConcurrencyTest {
    @Test
    void aReadInFlightKeepsItsSegmentAndHoldsNobodyUp() throws Exception {
        try (Rig rig = new Rig();
                ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
            long pageId = rig.add(1, Lifetime.SHORT, 3000)[0];
            rig.checkpoint();
            Path segment = rig.segmentFiles().getFirst();
            Semaphore arrived = new Semaphore(0);
            Semaphore resume = new Semaphore(0);
            rig.disk.observe((action, path) -> {
                if (action.equals("read") && path.equals(segment)) {
                    arrived.release();
                    resume.acquireUninterruptibly();
                }
            });
            Future<byte[]> read = threads.submit(() -> rig.read(pageId));
            arrived.acquire();

            rig.write(pageId, Lifetime.LONG, new byte[5]);
            rig.checkpoint();
            boolean keptForTheRead = rig.disk.exists(segment);
            byte[] newer = rig.read(pageId);
            resume.release();

            assertThat(keptForTheRead).isTrue();
            assertThat(newer).hasSize(5);
            assertThat(read.get()).isEqualTo(Rig.image(pageId, 0, 3000));
            rig.checkpoint();
            assertThat(rig.disk.exists(segment)).isFalse();
        }
    }

    @Test
    void readersSeeCurrentImagesWhileOthersWriteCleanAndPublish() throws Exception {
        SimulatedDisk disk = new SimulatedDisk();
        race(disk, Rig.PAGES, SimulatedControlStore.open(disk, Rig.CONTROL), 12);
    }

    @Test
    void theSameHoldsOnARealDiskWithLmdb(@TempDir Path directory) throws Exception {
        try (var control = LmdbControlStore.open(directory.resolve("control"))) {
            race(new LocalDisk(), directory.resolve("pages"), control, 4);
        }
    }

    @Test
    @Tag("full")
    void theSameHoldsForLong() throws Exception {
        SimulatedDisk disk = new SimulatedDisk();
        race(disk, Rig.PAGES, SimulatedControlStore.open(disk, Rig.CONTROL), 500);
    }

    private static void race(Disk disk, Path directory, ControlStore control, int checkpoints) throws Exception {
        Race race;
        try (var store = ColdStore.open(disk, directory, control, Rig.DATABASE, Rig.SMALLEST, new ThreadScheduler())) {
            race = new Race(store);
            race.run(checkpoints);
            assertThat(store.counters().cleanerReads()).isPositive();
        }
        try (var store = ColdStore.open(disk, directory, control, Rig.DATABASE, Rig.SMALLEST, new ManualScheduler())) {
            for (int i = 0; i < Race.PAGES; i++) {
                assertThat(race.version(store, i)).isEqualTo(race.publishedVersions[i]);
            }
        }
    }

    /** Pages that carry a version number, spread over more chunks than the directory can cache. */
    private static final class Race {
        static final int PAGES = 400;
        static final int WRITERS = 2;
        static final int WRITES_PER_EPOCH = 200;

        final ColdStore store;
        final long[] pages = new long[PAGES];
        final AtomicIntegerArray versions = new AtomicIntegerArray(PAGES);
        final ReentrantReadWriteLock gate = new ReentrantReadWriteLock();
        final Semaphore allowedWrites = new Semaphore(0);
        final Semaphore finishedWrites = new Semaphore(0);
        volatile long epoch = 1;
        volatile boolean stopped;
        int[] publishedVersions;

        Race(ColdStore store) {
            this.store = store;
            long[] all = LongStream.generate(() -> store.allocate(1))
                    .limit(Rig.MANY_PAGES)
                    .toArray();
            Arrays.setAll(pages, i -> all[i * (all.length / PAGES)]);
            Arrays.stream(all)
                    .filter(pageId -> Arrays.binarySearch(pages, pageId) < 0)
                    .forEach(pageId -> store.free(pageId, 1));
            IntStream.range(0, PAGES).forEach(this::write);
        }

        void run(int checkpoints) throws Exception {
            List<Future<?>> workers = new ArrayList<>();
            try (ExecutorService threads = Executors.newCachedThreadPool()) {
                for (int i = 0; i < WRITERS; i++) {
                    int writer = i;
                    workers.add(threads.submit(() -> repeat(writer, random -> writeOwnPage(writer, random))));
                    workers.add(threads.submit(() -> repeat(writer + WRITERS, this::readAnyPage)));
                }
                try {
                    for (int i = 0; i < checkpoints && !stopped; i++) {
                        checkpoint();
                    }
                } finally {
                    stop();
                }
            }
            for (Future<?> worker : workers) {
                worker.get();
            }
        }

        private void repeat(int seed, Consumer<Random> action) {
            Random random = new Random(seed);
            Thread.currentThread().interrupt();
            try {
                while (!stopped) {
                    action.accept(random);
                }
                assertThat(Thread.interrupted()).isTrue();
            } finally {
                stop();
            }
        }

        private void stop() {
            stopped = true;
            allowedWrites.release(WRITERS);
            finishedWrites.release(WRITES_PER_EPOCH);
        }

        private void checkpoint() {
            long closing = epoch;
            gate.writeLock().lock();
            try {
                publishedVersions = IntStream.range(0, PAGES).map(versions::get).toArray();
                epoch = closing + 1;
            } finally {
                gate.writeLock().unlock();
            }
            allowedWrites.release(WRITES_PER_EPOCH);
            finishedWrites.acquireUninterruptibly(WRITES_PER_EPOCH / 4);
            store.publish(closing, new byte[0]);
            finishedWrites.acquireUninterruptibly(WRITES_PER_EPOCH * 3 / 4);
            store.clean();
        }

        private void writeOwnPage(int writer, Random random) {
            allowedWrites.acquireUninterruptibly();
            write(random.nextInt(PAGES / WRITERS) * WRITERS + writer);
            finishedWrites.release();
        }

        private void write(int i) {
            int version = versions.get(i) + 1;
            gate.readLock().lock();
            try {
                Rig.stage(store, pages[i], epoch, version % 5 == 0 ? Lifetime.SHORT : Lifetime.LONG, image(i, version));
                versions.set(i, version);
            } finally {
                gate.readLock().unlock();
            }
        }

        private void readAnyPage(Random random) {
            int i = random.nextInt(PAGES);
            int before = versions.get(i);
            assertThat(version(store, i)).isBetween(before, versions.get(i) + 1);
        }

        int version(ColdStore from, int i) {
            byte[] image = Rig.read(from, pages[i]);
            int version = ByteBuffer.wrap(image).getInt();
            assertThat(Arrays.equals(image, image(i, version))).isTrue();
            return version;
        }

        private byte[] image(int i, int version) {
            byte[] image = Rig.image(pages[i], version, 4 + (i * 31 + version * 997) % 4069);
            ByteBuffer.wrap(image).putInt(version);
            return image;
        }
    }
}
