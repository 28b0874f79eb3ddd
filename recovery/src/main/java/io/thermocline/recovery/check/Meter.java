package io.thermocline.recovery.check;

/** Is told how far a long piece of work has come. */
public interface Meter {
    Meter NONE = new Meter() {
        @Override
        public void start(String step, long total) {}

        @Override
        public void advance(long amount) {}
    };

    /** The total may be an estimate. */
    void start(String step, long total);

    void advance(long amount);
}
