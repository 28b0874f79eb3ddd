package io.thermocline.buffer;

import io.thermocline.io.Scheduler;
import io.thermocline.io.StoreException;
import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;

/** Reads pages that will soon be wanted, several at a time. Requests are hints: any may be dropped. */
final class ReadAhead implements AutoCloseable {
    private static final int READERS = 4;
    private static final int MAX_REQUESTS = 256;
    /** Freeing a frame for the page may itself change the parent. */
    private static final int ATTEMPTS = 3;

    private record Request(int parent, long pageId, Residency residency) {}

    private final Frames frames;
    private final Latches latches;
    private final Children children;
    private final Faults faults;
    private final Queue<Request> requests = new MpmcAtomicArrayQueue<>(MAX_REQUESTS);
    private final List<Scheduler.Handle> readers = new ArrayList<>();

    ReadAhead(Frames frames, Children children, Faults faults, Scheduler scheduler) {
        this.frames = frames;
        this.latches = new Latches(frames);
        this.children = children;
        this.faults = faults;
        for (int i = 0; i < READERS; i++) {
            readers.add(scheduler.start(BufferPool.READ_AHEAD_JOBS + i, Duration.ofSeconds(10), this::step));
        }
    }

    void request(int parent, long pageId, Residency residency) {
        if (requests.offer(new Request(parent, pageId, residency))) {
            readers.get(Math.floorMod(requests.size() - 1, READERS)).wake();
        }
    }

    private boolean step() {
        Request request = requests.poll();
        if (request == null) {
            return false;
        }
        try {
            int attempt = 1;
            while (!tryServe(request) && attempt < ATTEMPTS) {
                attempt++;
            }
        } catch (StoreException e) {
            return true; // Whoever does need the page meets the same failure, and reports it.
        }
        return true;
    }

    private boolean tryServe(Request request) {
        // The frame may hold any page by now. What counts is that it has the swip, and the same residency.
        int parent = request.parent();
        long version = latches.awaitVersion(parent);
        if (!latches.tryShare(parent, version)) {
            return false;
        }
        boolean stillUnswizzled = Role.at(frames, parent) == Role.of(request.residency(), true)
                && children.offsetOf(parent, request.pageId()) != Children.ABSENT;
        latches.unshare(parent);
        Visit visit = new Visit();
        visit.moveTo(parent, version);
        return !stillUnswizzled || faults.preload(visit, request.pageId(), request.residency());
    }

    @Override
    public void close() {
        readers.forEach(Scheduler.Handle::close);
    }
}
