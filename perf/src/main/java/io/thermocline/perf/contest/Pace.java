package io.thermocline.perf.contest;

/** How long a race takes. Times are in seconds, for each store. */
public record Pace(double warmup, int rounds, double round) {
    public Pace longer(double factor) {
        return new Pace(warmup * factor, rounds, round * factor);
    }
}
