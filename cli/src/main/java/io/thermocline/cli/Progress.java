package io.thermocline.cli;

import io.thermocline.recovery.backup.Monitor;
import io.thermocline.recovery.check.Meter;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jline.terminal.spi.SystemStream;

/** A bar on standard error, if that is a terminal. It is erased before anything else is printed. */
public final class Progress implements Meter, Monitor, AutoCloseable {
    private static final long REFRESH_NANOS = 100_000_000;
    private static final int BAR_WIDTH = 30;

    private final Streams streams;
    private final boolean visible;
    private final LongSupplier nanos;
    private final Set<String> noted = new HashSet<>();
    private String step = "";
    private long total;
    private long done;
    private long drawnAt;
    private int drawnWidth;

    public Progress(Streams streams, boolean visible, LongSupplier nanos) {
        this.streams = streams;
        this.visible = visible;
        this.nanos = nanos;
    }

    public static Progress on(Streams streams) {
        return new Progress(streams, streams.isTerminal().test(SystemStream.Error), System::nanoTime);
    }

    public boolean isVisible() {
        return visible;
    }

    @Override
    public void start(String newStep, long newTotal) {
        erase();
        step = newStep;
        total = newTotal;
        done = 0;
        draw();
    }

    @Override
    public void phase(String name, long totalBytes) {
        start(Character.toUpperCase(name.charAt(0)) + name.substring(1), totalBytes);
    }

    @Override
    public void notice(String message) {
        note(message);
    }

    @Override
    public void advance(long amount) {
        done += amount;
        if (visible && nanos.getAsLong() - drawnAt >= REFRESH_NANOS) {
            draw();
        }
    }

    /** Says each thing once, though the file is read more often. */
    public void note(String text) {
        if (noted.add(text)) {
            erase();
            streams.note(text);
        }
    }

    @Override
    public void close() {
        erase();
    }

    private void draw() {
        if (visible && total > 0) {
            double share = Math.min(1, (double) done / total);
            int full = (int) (share * BAR_WIDTH);
            String line = String.format(
                    Locale.ROOT, "%-9s [%s%s] %3d%%", step, "#".repeat(full), ".".repeat(BAR_WIDTH - full), (int)
                            (share * 100));
            streams.err().append('\r').append(line).flush();
            drawnWidth = line.length();
            drawnAt = nanos.getAsLong();
        }
    }

    /** With spaces, which even a dumb terminal understands. */
    private void erase() {
        if (drawnWidth > 0) {
            streams.err()
                    .append('\r')
                    .append(" ".repeat(drawnWidth))
                    .append('\r')
                    .flush();
            drawnWidth = 0;
        }
    }
}
