package io.thermocline.perf.paging;

import io.thermocline.perf.contest.PaceOptions;
import io.thermocline.perf.contest.Results;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Workspace;
import io.thermocline.perf.peer.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "report",
        sortOptions = false,
        description = "Measures paging on the SSD that holds --dir, and writes one HTML page with plots.")
public final class ReportSuite implements Callable<Integer> {
    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Mixin
    Shape shape = new Shape();

    @Mixin
    PaceOptions paces = new PaceOptions();

    @Option(names = "--html", paramLabel = "FILE", description = "Default: ${DEFAULT-VALUE}.")
    Path page = Path.of("thermocline-report.html");

    @Override
    public Integer call() throws IOException {
        Experiment experiment =
                new Experiment(shape, paces, List.of(Engine.TIERED, Engine.DISK, Engine.ROCKSDB_ROW), options.quick());
        SuiteOptions.requireWritable(page);
        try (Workspace workspace = options.openWorkspace(experiment.diskBytes())) {
            Results results = experiment.run(
                    "report",
                    workspace,
                    EnumSet.of(Experiment.Part.READS, Experiment.Part.MOVE, Experiment.Part.CURVE));
            results.end(options);
            experiment.writePage(results, page);
        }
        System.out.println("\nThe report is in " + page.toAbsolutePath());
        return 0;
    }
}
