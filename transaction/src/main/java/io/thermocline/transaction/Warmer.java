package io.thermocline.transaction;

import io.thermocline.btree.BTree;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.Residency;
import io.thermocline.hot.PlainStore;
import io.thermocline.hot.RowAccess;
import io.thermocline.hot.RowCursor;
import io.thermocline.hot.RowTrimmer;
import io.thermocline.io.Job;
import io.thermocline.io.Scheduler;
import java.time.Duration;
import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Reads memory stores into the pool, as far as they fit. */
final class Warmer implements Job {
    private static final int ROWS_PER_STEP = 1000;

    private record Pass(Store store, BTree tree) {}

    private final BufferPool pool;
    private final RowTrimmer trimmer;
    private final RowAccess access;
    private final Queue<Pass> passes = new ConcurrentLinkedQueue<>();
    private @Nullable RowCursor cursor;
    private volatile Scheduler.@Nullable Handle job;

    Warmer(BufferPool pool, RowTrimmer trimmer) {
        this.pool = pool;
        this.trimmer = trimmer;
        this.access = new RowAccess(pool);
    }

    Scheduler.Handle start(Scheduler scheduler) {
        Scheduler.Handle started = scheduler.start("warmer", Duration.ofDays(1), this);
        job = started;
        return started;
    }

    void add(Collection<Store> stores) {
        stores.stream()
                .filter(store -> store.kind == StoreKind.MEMORY)
                .flatMap(store -> store.trees().stream().map(tree -> new Pass(store, tree)))
                .filter(pass -> pass.tree().pages() > 0)
                .forEach(passes::add);
        Scheduler.Handle started = job;
        if (started != null) {
            started.wake();
        }
    }

    @Override
    public boolean step() {
        Pass pass = passes.peek();
        if (pass == null || pool.resident(Residency.PINNED) > pool.frames().capacity() * 0.85) {
            return false;
        }
        if (!pass.store().home.visit(() -> readSome(pass.tree()), () -> false)) {
            cursor = null;
            passes.remove();
        }
        return !passes.isEmpty();
    }

    private boolean readSome(BTree tree) {
        if (cursor == null) {
            cursor = new PlainStore(tree, true, trimmer).scan(access, null, null, false);
        }
        for (int row = 0; row < ROWS_PER_STEP; row++) {
            if (!cursor.next()) {
                return false;
            }
        }
        return true;
    }
}
