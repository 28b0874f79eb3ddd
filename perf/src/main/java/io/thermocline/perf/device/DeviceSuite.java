package io.thermocline.perf.device;

import io.thermocline.io.Sizes;
import io.thermocline.perf.contest.Contest;
import io.thermocline.perf.contest.Pace;
import io.thermocline.perf.contest.PaceOptions;
import io.thermocline.perf.contest.Results;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "device",
        sortOptions = false,
        description = "The SSD that holds --dir: random reads at several depths, sequential writes, and syncs.")
public final class DeviceSuite implements Callable<Integer> {
    @Mixin
    SuiteOptions options = new SuiteOptions();

    @Mixin
    PaceOptions paces = new PaceOptions();

    @Override
    public Integer call() throws IOException {
        Pace pace = paces.or(1, options.quick() ? 1 : 2);
        Device device = new Device(options.quick() ? 128 * Sizes.MIB : Sizes.GIB);
        try (Workspace workspace = options.openWorkspace(device.fileBytes())) {
            Results results = Results.begin("device", "each thread has one request in flight");
            try (Contest contest = new Contest(workspace, results, "One file", List.of(device))) {
                for (int depth : List.of(1, 2, 4, 16, 64)) {
                    contest.race(Device.Use.READS, depth, pace);
                }
                contest.race(Device.Use.WRITES, 1, pace);
                contest.race(Device.Use.SYNCS, 1, pace);
            }
            results.end(options);
        }
        return 0;
    }
}
