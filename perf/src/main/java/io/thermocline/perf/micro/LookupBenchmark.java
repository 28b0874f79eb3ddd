package io.thermocline.perf.micro;

import io.thermocline.Keys;
import io.thermocline.btree.BTree;
import io.thermocline.btree.Leaf;
import io.thermocline.btree.NodeFormat;
import io.thermocline.btree.TreeState;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Intent;
import io.thermocline.buffer.Residency;
import io.thermocline.cold.Lifetime;
import io.thermocline.cold.PageStore;
import io.thermocline.io.ThreadScheduler;
import io.thermocline.perf.workload.Rows;
import io.thermocline.swizzling.Frames;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Copies a uniformly random row out of a B+-tree whose every swip is swizzled. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up methods.
public class LookupBenchmark {
    /** The smaller tree fits in the processor's caches. */
    @Param({"10000", "1000000"})
    public int rows;

    private BufferPool pool;
    private BTree tree;

    /** What each thread reuses from one lookup to the next. */
    @State(Scope.Thread)
    public static class Reader {
        private final ValueBuffer value = new ValueBuffer();
        private Leaf leaf;

        @Setup
        public void open(LookupBenchmark benchmark) {
            leaf = new Leaf(benchmark.pool);
        }
    }

    @Setup
    public void load() {
        int frames = BufferPool.MIN_FRAMES + (int) (2L * rows * Rows.ROW_BYTES / Frames.PAGE_BYTES);
        pool = new BufferPool(frames, new NodeFormat(), new NoStore(), 1, new ThreadScheduler());
        tree = new BTree(pool, 0, Residency.VOLATILE, TreeState.EMPTY, _ -> {});
        var leaf = new Leaf(pool);
        for (long row = 0; row < rows; row++) {
            tree.put(leaf, Keys.of(row), Rows.initial(row), Rows.VALUE_BYTES);
        }
    }

    @Benchmark
    public byte[] swizzled(Reader reader) {
        int row = ThreadLocalRandom.current().nextInt(rows);
        if (!tree.get(reader.leaf, Keys.of(row), Intent.READ, reader.value)) {
            throw new IllegalStateException("row " + row + " is missing");
        }
        return reader.value.bytes();
    }

    @TearDown
    public void close() {
        pool.close();
    }

    /** Hands out page ids, and fails the benchmark if a page ever leaves the pool. */
    private static final class NoStore implements PageStore {
        private final AtomicLong lastId = new AtomicLong();

        @Override
        public long allocate(int space) {
            return lastId.incrementAndGet();
        }

        @Override
        public boolean tryStage(long pageId, long epoch, Lifetime lifetime, byte[] image, int length) {
            throw new IllegalStateException("page " + pageId + " was written");
        }

        @Override
        public int read(long pageId, MemorySegment target, long offset) {
            throw new IllegalStateException("page " + pageId + " was read");
        }

        @Override
        public boolean isFull() {
            return false;
        }

        @Override
        public void free(long pageId, long epoch) {}

        @Override
        public void flush() {}
    }
}
