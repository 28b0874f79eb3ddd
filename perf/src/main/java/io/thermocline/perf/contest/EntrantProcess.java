package io.thermocline.perf.contest;

import io.thermocline.perf.harness.Child;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** The JVM of one entrant. It loads, and then does what its parent asks: a turn, or a check of its data. */
public final class EntrantProcess {
    record Task(Entrant entrant, String directory) implements Serializable {}

    /** The heap is what is live after loading. */
    public record Loaded(double seconds, long heapBytes) implements Serializable {}

    record Check() implements Serializable {}

    private EntrantProcess() {}

    public static void main(String[] args) throws Exception {
        Child.serve(args, Task.class, task -> {
            Path directory = Path.of(task.directory);
            long start = System.nanoTime();
            Subject subject = task.entrant.load(directory);
            double seconds = (System.nanoTime() - start) / 1e9;
            ManagementFactory.getMemoryMXBean().gc();
            Child.report(new Loaded(
                    seconds,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed()));
            // One stream for all turns: a turn that repeated an earlier one's draws would find its rows cached.
            SplittableRandom seeds = new SplittableRandom(1);
            Child.answerAll(request -> {
                if (request instanceof Turn turn) {
                    return new TurnRun(subject, turn, directory).run(seeds);
                }
                subject.verify();
                return request;
            });
        });
    }
}
