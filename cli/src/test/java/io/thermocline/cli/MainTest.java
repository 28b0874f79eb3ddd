package io.thermocline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
    @Test
    void helpListsTheCommands() {
        assertThat(Run.of("--help").quietly())
                .contains("sql", "import", "export", "backup", "restore", "check", "dump", "demo", "--version");
    }

    @Test
    void theVersionComesFromTheBuild() {
        assertThat(Run.of("--version").quietly().strip()).matches("thermocline \\d+\\.\\d+\\.\\d+.*");
    }

    @ParameterizedTest
    @CsvSource({
        "nonsense, 2, nonsense",
        "demo --fast, 2, --fast",
        "demo --memory, 2, --memory",
        "demo --memory lots, 2, is not a size",
        "demo --memory 1M, 2, too small",
        "demo --memory 4T, 1, MiB free",
        "sql, 2, DIR",
        "sql DB --memory lots, 2, is not a size",
        "sql DB --memory 1M, 2, too small",
        "sql DB --format xml, 2, --format",
        "sql DB --encoding klingon, 2, is not an encoding",
        "sql DB -f missing.sql, 1, missing.sql: no such file",
        "sql DB -f ., 1, is a directory",
        "import DB t, 2, FILE",
        "import DB t missing.csv, 1, missing.csv: no such file",
        "import DB t ., 1, is a directory",
        "import DB t - --separator ab, 2, one character",
        "import DB t - --header -1, 2, not a line number",
        "backup DB ., 1, there is no database in",
        "check DB, 1, there is no database in",
        "dump DB, 1, there is no database in",
        "restore ., 2, DIR",
        "restore . DB --list, 2, only TARGET",
        "restore . DB --until 2026-02-30T10:00, 2, is not a time",
        "export DB t -, 1, there is no database in"
    })
    void anErrorIsOneLineThatNamesItsCauseAndCreatesNothing(
            String arguments, int status, String cause, @TempDir Path parent) {
        Path database = parent.resolve("db");
        Run run = Run.of(Arrays.stream(arguments.split(" "))
                .map(word -> word.equals("DB") ? database : word)
                .toArray());
        assertThat(run.status()).isEqualTo(status);
        assertThat(run.err()).hasLineCount(1).startsWith("thermocline: ").contains(cause);
        assertThat(run.out()).isEmpty();
        assertThat(database).doesNotExist();
    }

    @Test
    void aCommandIsRequired() {
        Run run = Run.of();
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).contains("thermocline --help");
    }
}
