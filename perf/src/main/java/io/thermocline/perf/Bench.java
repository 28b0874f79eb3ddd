package io.thermocline.perf;

import io.thermocline.perf.device.DeviceSuite;
import io.thermocline.perf.endurance.EnduranceSuite;
import io.thermocline.perf.faults.FaultsSuite;
import io.thermocline.perf.harness.BenchException;
import io.thermocline.perf.memory.MemorySuite;
import io.thermocline.perf.micro.MicroSuite;
import io.thermocline.perf.paging.PagingSuite;
import io.thermocline.perf.paging.ReportSuite;
import io.thermocline.perf.partitions.PartitionsSuite;
import io.thermocline.perf.pgbench.PgbenchSuite;
import io.thermocline.perf.restart.RestartSuite;
import io.thermocline.perf.tpc.TpcbSuite;
import io.thermocline.perf.tpc.TpccSuite;
import io.thermocline.perf.ycsb.YcsbSuite;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code bench} command. Exits with 1 if a suite fails, and 2 if it was asked for wrongly. */
@Command(
        name = "bench",
        description = "Measures Thermocline, and its peers beside it.",
        synopsisSubcommandLabel = "SUITE",
        commandListHeading = "%nSuites:%n",
        subcommands = {
            DeviceSuite.class,
            MemorySuite.class,
            PagingSuite.class,
            ReportSuite.class,
            TpcbSuite.class,
            TpccSuite.class,
            YcsbSuite.class,
            PgbenchSuite.class,
            PartitionsSuite.class,
            RestartSuite.class,
            FaultsSuite.class,
            EnduranceSuite.class,
            MicroSuite.class
        })
public final class Bench {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, _) -> {
                    if (!(failure instanceof BenchException || failure instanceof CancellationException)) {
                        throw failure;
                    }
                    command.getErr().println("bench: " + failure.getMessage());
                    return 1;
                });
    }
}
