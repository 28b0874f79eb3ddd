package io.thermocline.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.cli.Streams;
import io.thermocline.sql.session.Session;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jline.utils.Signals;

/**
 * The interactive shell on a terminal that cannot move its cursor, such as an editor's. The terminal's driver does the
 * editing. JLine would show no second prompt there, and loses the line that follows a Ctrl-C.
 */
final class PlainPrompt {
    private final Streams streams;
    private final Session session;
    private final Interpreter interpreter;
    private final AtomicBoolean interrupted = new AtomicBoolean();

    PlainPrompt(Streams streams, Session session, Interpreter interpreter) {
        this.streams = streams;
        this.session = session;
        this.interpreter = interpreter;
    }

    void run() throws IOException {
        Object previous = Signals.register("INT", () -> {
            interrupted.set(true);
            interpreter.cancel();
        });
        try {
            converse(new BufferedReader(new InputStreamReader(streams.in(), UTF_8.newDecoder())));
        } finally {
            Signals.unregister("INT", previous);
        }
    }

    private void converse(BufferedReader lines) throws IOException {
        String typed = "";
        while (true) {
            streams.out()
                    .append(typed.isEmpty() ? Prompt.text(session) : "          -> ")
                    .flush();
            String line = lines.readLine();
            if (line == null) {
                return;
            }
            typed = (interrupted.getAndSet(false) ? "" : typed) + line + "\n";
            if (StatementParser.isReady(typed)) {
                if (interpreter.runText(StatementParser.meaning(typed)) == Interpreter.Outcome.QUIT) {
                    return;
                }
                typed = "";
            }
        }
    }
}
