package io.thermocline.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.cli.Streams;
import io.thermocline.sql.admin.Jobs;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.InstantSource;
import org.junit.jupiter.api.Test;

class JobLineTest {
    private final StringWriter err = new StringWriter();
    private final Jobs jobs = new Jobs(InstantSource.system());

    private JobLine line(boolean terminal) {
        return new JobLine(
                new Streams(InputStream.nullInputStream(), new StringWriter(), new PrintWriter(err), _ -> terminal),
                jobs::list);
    }

    /** What the terminal shows now. */
    private String screen() {
        String shown = "";
        for (String stroke : err.toString().split("\r", -1)) {
            shown = stroke + shown.substring(Math.min(stroke.length(), shown.length()));
        }
        return shown.stripTrailing();
    }

    @Test
    void aRunningJobIsDrawnWhileTheStatementRunsAndErasedWhenItFails() {
        JobLine line = line(true);
        assertThatThrownBy(() -> line.during(() -> {
                    try (Jobs.Job job = jobs.start("move partition", "orders.y2025", 1000)) {
                        job.phase("copying");
                        job.advance(250);
                        while (!screen().endsWith("25%")) {
                            Thread.onSpinWait();
                        }
                        throw new IllegalStateException(screen());
                    }
                }))
                .hasMessage("move partition orders.y2025: copying [#####...............] 25%");
        assertThat(screen()).isEmpty();
    }

    @Test
    void aLongOrUnprintableNameNeitherWrapsNorReachesTheTerminal() {
        JobLine line = line(true);
        try (Jobs.Job job = jobs.start("create index", "\033[2J" + "x".repeat(100), 10)) {
            job.advance(50);
            line.refresh();
            assertThat(screen()).hasSize(79).doesNotContain("\033").endsWith("99%");
        }
        try (Jobs.Job _ = jobs.start("alter tablespace", "s", 0)) {
            line.refresh();
            assertThat(screen()).isEqualTo("alter tablespace s: starting");
        }
    }

    @Test
    void aQuickStatementWritesNothing() {
        assertThat(line(true).during(() -> 1) + line(false).during(() -> 2)).isEqualTo(3);
        assertThat(err.toString()).isEmpty();
    }
}
