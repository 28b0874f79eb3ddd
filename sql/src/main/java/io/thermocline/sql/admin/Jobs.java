package io.thermocline.sql.admin;

import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;

/** The long operations that are running, as {@code sys.jobs} and the shell show them. Safe for many threads. */
public final class Jobs {
    /** The session of a job that the database runs by itself. */
    public static final long NO_SESSION = 0;

    /** A job at one moment. Its total is an estimate, raised to what is done once that passes it; or 0. */
    public record Progress(
            long id,
            long sessionId,
            String kind,
            String object,
            String phase,
            long done,
            long total,
            Instant started) {}

    private final InstantSource clock;
    private final AtomicLong lastId;
    private final Map<Long, Job> running;
    private final long sessionId;

    public Jobs(InstantSource clock) {
        this(clock, new AtomicLong(), new ConcurrentSkipListMap<>(), NO_SESSION);
    }

    private Jobs(InstantSource clock, AtomicLong lastId, Map<Long, Job> running, long sessionId) {
        this.clock = clock;
        this.lastId = lastId;
        this.running = running;
        this.sessionId = sessionId;
    }

    /** The same list, but what is started through it belongs to that session. */
    public Jobs of(long session) {
        return new Jobs(clock, lastId, running, session);
    }

    /**
     * Lists a job.
     *
     * @param kind the operation in lower case, such as {@code move partition}
     * @param totalEstimate what {@link Job#advance} is expected to add up to, in rows where there are any; or 0
     */
    public Job start(String kind, String object, long totalEstimate) {
        Job job = new Job(kind, object, totalEstimate);
        running.put(job.id, job);
        return job;
    }

    /** The jobs of all sessions, oldest first. */
    public List<Progress> list() {
        return running.values().stream().map(Job::progress).toList();
    }

    /** One operation, which is listed until it is closed. */
    public final class Job implements AutoCloseable {
        private final long id = lastId.incrementAndGet();
        private final Instant started = clock.instant();
        private final AtomicLong done = new AtomicLong();
        private final String kind;
        private final String object;
        private volatile long total;
        private volatile String phase = "starting";

        private Job(String kind, String object, long total) {
            this.kind = kind;
            this.object = object;
            this.total = total;
        }

        public void phase(String name) {
            phase = name;
        }

        /** Begins a phase that is counted by itself. */
        public void phase(String name, long totalEstimate) {
            done.set(0);
            total = totalEstimate;
            phase = name;
        }

        public void advance(long amount) {
            done.addAndGet(amount);
        }

        @Override
        public void close() {
            running.remove(id);
        }

        private Progress progress() {
            long now = done.get();
            return new Progress(
                    id, sessionId, kind, object, phase, now, total <= 0 ? 0 : Math.max(total, now), started);
        }
    }
}
