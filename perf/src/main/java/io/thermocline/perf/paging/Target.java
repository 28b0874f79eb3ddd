package io.thermocline.perf.paging;

import java.util.Locale;

/** A goal, and how a run stands against it. */
public record Target(String figure, String setting, double measured, Bound bound, double limit, boolean met) {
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
