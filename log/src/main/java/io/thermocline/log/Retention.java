package io.thermocline.log;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.log.Holder.Cap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The registry of those who still need old records, and the only way in which files leave the log. */
final class Retention {
    private final LogFiles files;

    /** Held throughout a truncation, so that a new holder is either seen by it or comes after it. */
    private final ReentrantLock lock = new ReentrantLock();

    private final Set<Hold> holds = ConcurrentHashMap.newKeySet();
    private boolean closed;

    Retention(LogFiles files) {
        this.files = files;
    }

    Holder hold(String name, long position, @Nullable Cap cap) {
        lock.lock();
        try {
            checkOpen();
            Hold hold = new Hold(name, position, cap);
            holds.add(hold);
            return hold;
        } finally {
            lock.unlock();
        }
    }

    void truncate(long confirmed) {
        lock.lock();
        try {
            checkOpen();
            long needed = lowest(holds.stream().filter(hold -> hold.cap == null), confirmed);
            for (Hold hold : holds) {
                if (hold.cap != null && files.bytesBetween(hold.position, needed) > hold.cap.maxBytes()) {
                    hold.close();
                    hold.cap.passed();
                }
            }
            files.removeBelow(lowest(holds.stream(), confirmed));
        } finally {
            lock.unlock();
        }
    }

    private static long lowest(Stream<Hold> holds, long confirmed) {
        return holds.mapToLong(hold -> hold.position).reduce(confirmed, Math::min);
    }

    /** Waits for a truncation in progress, and refuses later ones. */
    void close() {
        lock.lock();
        try {
            closed = true;
        } finally {
            lock.unlock();
        }
    }

    private void checkOpen() {
        if (closed) {
            throw new RefusedException(SqlState.CLOSED, "the log in " + files.directory() + " is closed");
        }
    }

    private final class Hold implements Holder {
        private final String name;
        private final @Nullable Cap cap;
        private volatile long position;

        Hold(String name, long position, @Nullable Cap cap) {
            this.cap = cap;
            this.name = name;
            this.position = position;
        }

        @Override
        public void advance(long to) {
            if (to < position) {
                throw new IllegalArgumentException(
                        "the log holder \"" + name + "\" cannot go back from " + position + " to " + to);
            }
            position = to;
        }

        @Override
        public void close() {
            holds.remove(this);
        }
    }
}
