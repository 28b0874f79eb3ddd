package io.thermocline.io;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;

/** Runs jobs only when a test says so. */
public final class ManualScheduler implements Scheduler {
    private record Entry(String name, Job job) {}

    private final List<Entry> jobs = new CopyOnWriteArrayList<>();

    @Override
    public Handle start(String name, Duration idle, Job job) {
        Entry entry = new Entry(name, job);
        jobs.add(entry);
        return new Handle() {
            @Override
            public void wake() {}

            @Override
            public void close() {
                jobs.remove(entry);
            }
        };
    }

    /** Steps the job called {@code name} once, and returns whether it has more to do. */
    public boolean step(String name) {
        return jobs.stream()
                .filter(entry -> entry.name().equals(name))
                .findFirst()
                .orElseThrow()
                .job()
                .step();
    }

    public void stepAny(Random random) {
        jobs.get(random.nextInt(jobs.size())).job().step();
    }

    /** Steps every job until none has work left. */
    public void settle() {
        for (int round = 0; round < 1_000_000; round++) {
            boolean more = false;
            for (Entry entry : jobs) {
                more |= entry.job().step();
            }
            if (!more) {
                return;
            }
        }
        throw new AssertionError("the background jobs never run out of work");
    }
}
