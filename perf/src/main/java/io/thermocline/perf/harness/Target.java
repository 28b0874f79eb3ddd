package io.thermocline.perf.harness;

import java.util.Locale;

/** A goal, and how a run stands against it. */
public record Target(String figure, String setting, double measured, Bound bound, double limit, boolean met) {
    public static final TextTable<Target> TABLE = new TextTable<Target>()
            .text("figure", 51, Target::figure)
            .text("setting", 31, Target::setting)
            .number("measured", 8, "%.3f", Target::measured)
            .text("target", 14, target -> target.bound() + TextTable.format(" %.3g", target.limit()))
            .text("", 6, target -> target.met() ? "met" : "MISSED");

    public static Target of(String figure, String setting, double measured, Bound bound, double limit) {
        return new Target(figure, setting, measured, bound, limit, bound.holds(measured, limit));
    }

    /** The side of the limit on which a figure should be. */
    public enum Bound {
        AT_MOST,
        AT_LEAST,
        ABOVE;

        boolean holds(double measured, double limit) {
            return switch (this) {
                case AT_MOST -> measured <= limit;
                case AT_LEAST -> measured >= limit;
                case ABOVE -> measured > limit;
            };
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }
}
