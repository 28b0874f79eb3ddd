package io.thermocline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private final StringWriter err = new StringWriter();
    private long nanos;

    private void work(boolean visible) {
        Streams streams =
                new Streams(InputStream.nullInputStream(), Writer.nullWriter(), new PrintWriter(err), _ -> visible);
        try (Progress progress = new Progress(streams, visible, () -> nanos)) {
            progress.start("Importing", 100);
            progress.advance(10);
            nanos += 1_000_000_000;
            progress.advance(40);
            progress.note("look");
            progress.note("look");
        }
    }

    @Test
    void theBarIsRedrawnNowAndThenAndErasedForANote() {
        work(true);
        assertThat(err.toString().split("\r", -1))
                .containsExactly(
                        "",
                        "Importing [..............................]   0%",
                        "Importing [###############...............]  50%",
                        " ".repeat(47),
                        "Note: look.\n");
    }

    @Test
    void thereIsNoBarWithoutATerminal() {
        work(false);
        assertThat(err.toString()).isEqualTo("Note: look.\n");
    }
}
