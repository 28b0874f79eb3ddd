package io.thermocline.perf.micro;

import io.thermocline.swizzling.Frames;
import io.thermocline.swizzling.Latches;
import io.thermocline.swizzling.Swip;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Reads or writes one word of a page under its latch. With several threads, all use the same page. */
@State(Scope.Benchmark)
public class LatchBenchmark {
    private final Frames frames = new Frames(1);
    private final Latches latches = new Latches(frames);
    private final int frame = frames.grow();

    @Benchmark
    public long optimistic() {
        while (true) {
            long version = latches.awaitVersion(frame);
            long word = frames.swip(frame, 0);
            if (latches.validate(frame, version)) {
                return word;
            }
        }
    }

    @Benchmark
    public long shared() {
        while (!latches.tryShare(frame, latches.awaitVersion(frame))) {
            Thread.onSpinWait();
        }
        long word = frames.swip(frame, 0);
        latches.unshare(frame);
        return word;
    }

    @Benchmark
    public long exclusive() {
        latches.latch(frame);
        frames.setSwip(frame, 0, Swip.NONE);
        return latches.unlatch(frame);
    }

    @TearDown
    public void close() {
        frames.close();
    }
}
