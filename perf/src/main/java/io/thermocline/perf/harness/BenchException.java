package io.thermocline.perf.harness;

/** A run cannot start or has failed, for a reason that one line explains. */
public final class BenchException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BenchException(String message) {
        super(message);
    }
}
