package io.thermocline.perf.ycsb;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The result of one run of the client.
 *
 * @param verified how many records the client read and found to be right
 * @param failures every status other than OK, with its count
 */
public record Outcome(
        Workload workload,
        double operationsPerSecond,
        List<Latency> latencies,
        long verified,
        List<String> failures,
        double readsPerOperation,
        double osReadsPerOperation,
        double osBytesWrittenPerOperation,
        double peakResidentBytes)
        implements Serializable {
    /** The figures for one kind of operation. */
    public record Latency(String operation, long count, double p50Micros, double p99Micros) implements Serializable {}

    long count(String operation) {
        return latencies.stream()
                .filter(latency -> latency.operation.equals(operation))
                .mapToLong(Latency::count)
                .sum();
    }

    /** What is wrong with this run, if it should have done that many operations. */
    List<String> problems(long operations) {
        List<String> problems = new ArrayList<>(failures);
        // A read-modify-write is counted as a read and as an update too.
        long done = count("READ") + count("UPDATE") + count("INSERT") + count("SCAN") - count("READ-MODIFY-WRITE");
        if (done != operations) {
            problems.add(done + " of " + operations + " operations succeeded");
        }
        if (verified != count("READ")) {
            problems.add(verified + " of " + count("READ") + " reads were verified");
        }
        return problems;
    }
}
