package io.thermocline.perf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchTest {
    private final StringWriter err = new StringWriter();

    @TempDir
    Path directory;

    private int run(String arguments) {
        Path json = directory.resolve("results.json");
        String[] all = Stream.concat(Stream.of(arguments.split(" ")), Stream.of("--dir=" + directory, "--json=" + json))
                .toArray(String[]::new);
        return Bench.commandLine().setErr(new PrintWriter(err)).execute(all);
    }

    private String results() throws IOException {
        assertThat(directory.toFile().list()).containsExactly("results.json");
        return Files.readString(directory.resolve("results.json"));
    }

    @ParameterizedTest
    @CsvSource({
        "paging --rows 1000, too small",
        "paging --threads 0, --threads",
        "paging --seconds 0, --seconds",
        "paging --engines lmdb, cannot be held",
        "report --html /nowhere/page.html, cannot write",
        "tpcc --warehouses 0, --warehouses",
        "paging --rows 10000000000, MiB free",
        "restart --megabytes 100, must be above",
        "ycsb --records 10, too few"
    })
    void aRunThatCannotWorkIsRefusedInOneLine(String arguments, String cause) {
        assertThat(run(arguments)).isEqualTo(1);
        assertThat(err.toString()).hasLineCount(1).contains(cause);
        assertThat(directory).isEmptyDirectory();
    }

    @ParameterizedTest
    @Tag("full")
    @CsvSource({
        "device --quick, sequential writes",
        "memory --rows 20000, MVSTORE",
        "tpcb --branches 1 --only memory, SQLITE",
        "tpcc --quick --only memory, better of H2",
        "'paging --rows 50000 --memory 16M --threads 2 --engines tiered,jdbc,rocksdb_row --only reads,scan,hot,updates,flat', TIERED / the device"
    })
    void aContestRunsChecksItsStoresAndRemovesTheirData(String suite, String expected) throws IOException {
        assertThat(run(suite + " --warmup 0 --seconds 0.1 --rounds 1")).isZero();
        assertThat(results()).contains(expected, "p999");
    }

    @Test
    @Tag("full")
    void theReportIsOnePageWithItsPlots(@TempDir Path pages) {
        assertThat(run("report --rows 50000 --memory 16M --threads 2 --warmup 0 --seconds 0.2 --rounds 1 --html "
                        + pages.resolve("page.html")))
                .isZero();
        assertThat(pages.resolve("page.html"))
                .content()
                .contains("Throughput against memory", "Misses when the hot set moves", "Latency at half")
                .doesNotContain("NaN", "src=", "href=");
    }

    @Test
    @Tag("full")
    void ycsbRunsEveryWorkloadAtTenTimesMemory() throws IOException {
        assertThat(run("ycsb --records 90000 --operations 5000 --durability async"))
                .isZero();
        assertThat(results()).contains("\"workload\": \"F\"", "\"verified\": 5000");
    }

    @Test
    @Tag("full")
    void partitionsHoldsItsFiguresAgainstTheTargets() throws IOException {
        assertThat(run("partitions --quick --only drop")).isZero();
        assertThat(results()).contains("DROP PARTITION, large / 10,000 rows");
    }

    @Test
    @Tag("full")
    void faultsKillsRealProcessesAndCountsByKind() throws IOException {
        assertThat(run("faults --faults 40 --kills 2 --first-seed 100")).isZero();
        assertThat(results()).contains("power loss", "real kill -9 under load");
    }
}
