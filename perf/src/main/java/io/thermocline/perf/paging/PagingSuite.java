package io.thermocline.perf.paging;

import static io.thermocline.perf.peer.Engine.*;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.perf.contest.PaceOptions;
import io.thermocline.perf.contest.Results;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Workspace;
import io.thermocline.perf.peer.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "paging",
        sortOptions = false,
        description = "Reads and updates of more rows than fit in memory, beside RocksDB.")
public final class PagingSuite implements Callable<Integer> {
    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Mixin
    Shape shape = new Shape();

    @Mixin
    PaceOptions paces = new PaceOptions();

    @Option(
            names = "--engines",
            split = ",",
            paramLabel = "ENGINE",
            description = "Of TIERED, DISK, JDBC, ROCKSDB, ROCKSDB_ROW, ROCKSDB_ROWS. Default: all but JDBC.")
    List<Engine> engines = List.of(TIERED, DISK, ROCKSDB, ROCKSDB_ROW, ROCKSDB_ROWS);

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description = "Of ${COMPLETION-CANDIDATES}. Default: all, or with --quick READS and UPDATES.")
    @Nullable
    Set<Experiment.Part> parts;

    @Option(names = "--html", paramLabel = "FILE", description = "Also write the page that the report suite writes.")
    @Nullable
    Path page;

    @Override
    public Integer call() throws IOException {
        Experiment experiment = new Experiment(shape, paces, engines, options.quick());
        SuiteOptions.requireWritable(page);
        try (Workspace workspace = options.openWorkspace(experiment.diskBytes())) {
            Results results = experiment.run(
                    "paging",
                    workspace,
                    requireNonNullElse(
                            parts,
                            options.quick()
                                    ? EnumSet.of(Experiment.Part.READS, Experiment.Part.UPDATES)
                                    : EnumSet.allOf(Experiment.Part.class)));
            results.end(options);
            if (page != null) {
                experiment.writePage(results, page);
            }
        }
        return 0;
    }
}
