package io.thermocline.io;

import io.thermocline.io.SimulatedDisk.Step;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;

/** Counts the steps of a {@link SimulatedDisk}, and fails those that it is told to. */
final class SimulatedSteps {
    private long count;
    private long fingerprint;

    private Set<Step> awaited = Set.of();
    private long toPass;
    private boolean forever;
    private boolean failed;

    long count() {
        return count;
    }

    long fingerprint() {
        return fingerprint;
    }

    /** Lets {@code toPass} steps of these kinds pass, and fails the next; and if {@code forever}, all steps from there. */
    void plan(Set<Step> kinds, long toPass, boolean forever) {
        this.awaited = kinds;
        this.toPass = toPass;
        this.forever = forever;
        this.failed = false;
    }

    /** Fails every step from now on, and lets none of them have an effect. */
    void stop() {
        forever = true;
        failed = true;
    }

    boolean hasFailed() {
        return failed;
    }

    boolean failsForever() {
        return forever;
    }

    /** Takes a step. If it is the first to fail, {@code harm} does what that failure leaves behind. */
    void take(Step kind, String action, Path path, long position, Runnable harm) {
        count++;
        fingerprint =
                ((fingerprint * 31 + action.hashCode()) * 31 + path.toString().hashCode()) * 31 + position;
        boolean first = !failed && awaited.contains(kind) && toPass-- == 0;
        if (first) {
            failed = true;
            harm.run();
        }
        if (first || (failed && forever)) {
            throw DiskException.of(action, path, new IOException("simulated failure of step " + count));
        }
    }
}
