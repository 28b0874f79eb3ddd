package io.thermocline.perf.ycsb;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What the client exports: figures by name, for each kind of operation and for a few other headings. */
final class ClientFigures {
    private static final List<String> OPERATIONS = List.of("READ", "UPDATE", "INSERT", "SCAN", "READ-MODIFY-WRITE");
    private static final String STATUS = "Return=";
    private static final String OK = STATUS + "OK";

    private final Map<String, Map<String, Double>> figures = new TreeMap<>();

    void add(String heading, String name, double value) {
        figures.computeIfAbsent(heading, _ -> new TreeMap<>()).put(name, value);
    }

    double operationsPerSecond() {
        return get("OVERALL", "Throughput(ops/sec)");
    }

    long verified() {
        return (long) get("VERIFY", OK);
    }

    List<Outcome.Latency> latencies() {
        return OPERATIONS.stream()
                .filter(figures::containsKey)
                .map(operation -> new Outcome.Latency(
                        operation,
                        (long) get(operation, "Operations"),
                        get(operation, "50thPercentileLatency(us)"),
                        get(operation, "99thPercentileLatency(us)")))
                .toList();
    }

    List<String> failures() {
        List<String> failures = new ArrayList<>();
        figures.forEach((heading, values) -> values.forEach((name, count) -> {
            if (name.startsWith(STATUS) && !name.equals(OK)) {
                failures.add("%s gave %s %.0f times".formatted(heading, name.substring(STATUS.length()), count));
            }
        }));
        return failures;
    }

    private double get(String heading, String name) {
        return figures.getOrDefault(heading, Map.of()).getOrDefault(name, 0.0);
    }
}
