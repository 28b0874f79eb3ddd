package io.thermocline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int run(String... args) {
        return Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(args);
    }

    @Test
    void helpListsTheCommands() {
        assertThat(run("--help")).isZero();
        assertThat(out.toString()).contains("demo", "--version");
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void theVersionComesFromTheBuild() {
        assertThat(run("--version")).isZero();
        assertThat(out.toString().strip()).matches("thermocline \\d+\\.\\d+\\.\\d+.*");
    }

    @ParameterizedTest
    @CsvSource({
        "nonsense, 2, nonsense",
        "demo --fast, 2, --fast",
        "demo --memory, 2, --memory",
        "demo --memory lots, 2, is not a size",
        "demo --memory 1M, 2, too small",
        "demo --memory 4T, 1, MiB free"
    })
    void anErrorIsOneLineThatNamesItsCause(String arguments, int status, String cause) {
        assertThat(run(arguments.split(" "))).isEqualTo(status);
        assertThat(err.toString()).hasLineCount(1).startsWith("thermocline: ").contains(cause);
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void aCommandIsRequired() {
        assertThat(run()).isEqualTo(2);
        assertThat(err.toString()).hasLineCount(1).contains("thermocline --help");
    }
}
