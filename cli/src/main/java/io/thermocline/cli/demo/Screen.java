package io.thermocline.cli.demo;

import java.io.Console;
import java.io.PrintWriter;
import java.time.Duration;

/** Lines that stay, and a live line: on a terminal the next line replaces it, and elsewhere it is a line like any. */
final class Screen {
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintWriter out;
    private final boolean terminal;

    Screen(PrintWriter out, boolean terminal) {
        this.out = out;
        this.terminal = terminal;
    }

    @SuppressWarnings("SystemConsoleNull") // It is null when output is redirected.
    static Screen of(PrintWriter out) {
        Console console = System.console();
        String kind = System.getenv("TERM");
        return new Screen(out, console != null && console.isTerminal() && kind != null && !kind.equals("dumb"));
    }

    /** How often the live line should be shown. */
    Duration refresh() {
        return terminal ? Duration.ofMillis(500) : Duration.ofSeconds(2);
    }

    void heading(String text) {
        line("");
        line(terminal ? "\033[1m" + text + "\033[0m" : text);
    }

    void line(String text) {
        out.println(terminal ? ERASE_LINE + text : text);
        out.flush();
    }

    void live(String text) {
        if (terminal) {
            out.print(ERASE_LINE + text);
            out.flush();
        } else {
            line(text);
        }
    }

    /** Makes way for an error message. */
    void eraseLive() {
        if (terminal) {
            live("");
        }
    }
}
