package io.thermocline.cli.shell;

import io.thermocline.cli.Streams;
import io.thermocline.cli.text.Display;
import io.thermocline.sql.admin.Jobs;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jline.terminal.spi.SystemStream;

/**
 * A line on standard error, if that is a terminal, that follows the session's running job. A thread of its own draws
 * it, since the shell's is inside the statement.
 */
final class JobLine {
    private static final long REFRESH_MILLIS = 200;
    private static final int BAR_WIDTH = 20;

    /** A line that wraps cannot be drawn over, and no terminal is narrower than this. */
    private static final int MAX_WIDTH = 79;

    private final PrintWriter err;
    private final boolean visible;
    private final Supplier<List<Jobs.Progress>> jobs;
    private int drawnWidth;

    JobLine(Streams streams, Supplier<List<Jobs.Progress>> jobs) {
        this.err = streams.err();
        this.visible = streams.isTerminal().test(SystemStream.Error);
        this.jobs = jobs;
    }

    /** Runs a statement. The line is gone when this returns. */
    <T> T during(Supplier<T> statement) {
        if (!visible) {
            return statement.get();
        }
        try (ScheduledExecutorService drawer = Executors.newSingleThreadScheduledExecutor()) {
            var _ = drawer.scheduleWithFixedDelay(this::refresh, REFRESH_MILLIS, REFRESH_MILLIS, TimeUnit.MILLISECONDS);
            return statement.get();
        } finally {
            draw("");
        }
    }

    /** The last job is the innermost: a move within the applying of a lifecycle, say. */
    void refresh() {
        List<Jobs.Progress> running = jobs.get();
        draw(running.isEmpty() ? "" : describe(running.getLast()));
    }

    private static String describe(Jobs.Progress job) {
        String tail = ": " + job.phase();
        if (job.total() > 0) {
            // The total is an estimate, so only the end of the job says that it is complete.
            int percent = (int) Math.min(99, 100.0 * job.done() / job.total());
            int full = percent * BAR_WIDTH / 100;
            tail += " [" + "#".repeat(full) + ".".repeat(BAR_WIDTH - full) + "] " + percent + "%";
        }
        String head = Display.printable(job.kind() + " " + job.object());
        while (!head.isEmpty() && Display.width(head + tail) > MAX_WIDTH) {
            head = head.substring(0, head.offsetByCodePoints(head.length(), -1));
        }
        return head + tail;
    }

    /** Over the old line with spaces, which even a dumb terminal understands. */
    private synchronized void draw(String line) {
        int width = Display.width(line);
        if (width < drawnWidth) {
            err.append('\r').append(" ".repeat(drawnWidth));
        }
        if (width > 0 || drawnWidth > 0) {
            err.append('\r').append(line).flush();
        }
        drawnWidth = width;
    }
}
