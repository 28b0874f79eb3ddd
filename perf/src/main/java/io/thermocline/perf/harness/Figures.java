package io.thermocline.perf.harness;

import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The named numbers that a child reports, and how long after its start the first one came. */
public final class Figures {
    private record Figure(String name, double value) implements Serializable {}

    private final long startNanos = System.nanoTime();
    private final Map<String, Double> values = new HashMap<>();
    private double secondsToFirst;

    private Figures() {}

    /** Runs a child to its end. */
    public static Figures of(Workspace workspace, Class<?> main, Serializable task)
            throws IOException, InterruptedException {
        Figures figures = new Figures();
        workspace.runChild(main, task, Figure.class, figures::add, System.out::println);
        return figures;
    }

    /** Runs a child, and kills it as {@code kill -9} does once it has reported the figure {@code last}. */
    public static Figures until(String last, Workspace workspace, Class<?> main, Serializable task)
            throws IOException, InterruptedException {
        Figures figures = new Figures();
        workspace.runChildWhile(
                main,
                task,
                Figure.class,
                figure -> {
                    figures.add(figure);
                    return !figure.name().equals(last);
                },
                System.out::println);
        return figures;
    }

    /** The child's end. */
    public static void report(String name, double value) {
        Child.report(new Figure(name, value));
    }

    public static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }

    private void add(Figure figure) {
        if (values.isEmpty()) {
            secondsToFirst = (System.nanoTime() - startNanos) / 1e9;
        }
        values.put(figure.name(), figure.value());
    }

    /** NaN if it was not reported. */
    public double get(String name) {
        return values.getOrDefault(name, Double.NaN);
    }

    public double secondsToFirst() {
        return secondsToFirst;
    }
}
