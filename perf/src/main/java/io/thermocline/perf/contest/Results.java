package io.thermocline.perf.contest;

import io.thermocline.perf.harness.Machine;
import io.thermocline.perf.harness.SuiteOptions;
import io.thermocline.perf.harness.Target;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** All that a suite has found, as {@code --json} holds it. The lists grow during the run. A missed target is no failure. */
public record Results(
        String suite,
        Machine machine,
        List<Load> loads,
        List<Standing> standings,
        List<Timeline> timelines,
        List<Target> targets) {
    public record Load(String store, String setting, String settings, double seconds, long heapBytes) {}

    /** Second by second, around a change that comes after {@code secondsBefore}. */
    public record Timeline(String store, int secondsBefore, List<Sample.Second> seconds) {}

    /** Prints the heading. */
    public static Results begin(String suite, String about) {
        System.out.println(suite + ": " + about + "; " + Machine.current());
        System.out.print(Standing.LEGEND);
        return new Results(
                suite, Machine.current(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    /** What a narrowed run has not measured is NaN, and left out. */
    public void target(String figure, String setting, double measured, Target.Bound bound, double limit) {
        if (!Double.isNaN(measured)) {
            targets.add(Target.of(figure, setting, measured, bound, limit));
        }
    }

    /** Prints the targets, and saves all if that was asked for. */
    public void end(SuiteOptions options) throws IOException {
        if (!targets.isEmpty()) {
            System.out.println("\n" + Target.TABLE.heading());
            targets.forEach(target -> System.out.println(Target.TABLE.row(target)));
        }
        options.save(this);
    }
}
