package io.thermocline.perf.harness;

/** Where a run took place. */
public record Machine(String system, int processors, String java) {
    public static Machine current() {
        return new Machine(
                System.getProperty("os.name") + " " + System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors(),
                Runtime.version().toString());
    }

    @Override
    public String toString() {
        return system + ", " + processors + " processors, Java " + java;
    }
}
