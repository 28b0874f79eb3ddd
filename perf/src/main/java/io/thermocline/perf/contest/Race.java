package io.thermocline.perf.contest;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The standings of some stores at one work. A figure of a store that did not run is NaN. */
public record Race(List<Standing> standings) {
    public double figure(Object store, ToDoubleFunction<Standing> figure) {
        return standings.stream()
                .filter(each -> each.store().equals(store.toString()))
                .mapToDouble(figure)
                .findAny()
                .orElse(Double.NaN);
    }

    /** The highest among these stores. */
    public double rate(Object... stores) {
        return Arrays.stream(stores)
                .mapToDouble(store -> figure(store, Standing::rate))
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }
}
