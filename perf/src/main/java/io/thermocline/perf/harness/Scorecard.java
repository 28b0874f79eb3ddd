package io.thermocline.perf.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Prints a suite's figures beside their targets as they come. A missed target is not a failure. */
public final class Scorecard {
    /** What {@code --json} holds. */
    public record Results(String suite, Machine machine, List<Target> targets) {}

    private final String suite;
    private final List<Target> targets = new ArrayList<>();

    /** Prints the heading. */
    public Scorecard(String suite, String setting) {
        this.suite = suite;
        System.out.println(suite + ": " + setting + "; " + Machine.current());
        System.out.println("\n" + Target.TABLE.heading());
    }

    /** {@code format} shows the value and then its base. */
    public void ratio(String name, String format, double value, double base, Target.Bound bound, double limit) {
        add(name, String.format(Locale.ROOT, format, value, base), value / base, bound, limit);
    }

    /** A figure that this system cannot measure is NaN, and left out. */
    public void add(String name, String setting, double measured, Target.Bound bound, double limit) {
        if (!Double.isNaN(measured)) {
            targets.add(Target.of(name, setting, measured, bound, limit));
            System.out.println(Target.TABLE.row(targets.getLast()));
        }
    }

    public Results results() {
        return new Results(suite, Machine.current(), List.copyOf(targets));
    }
}
