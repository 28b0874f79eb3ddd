package io.thermocline.perf.harness;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * What the operating system has counted for this process; NaN where there is no {@code /proc}.
 *
 * @param readCalls read system calls of any kind
 * @param bytesRead bytes fetched from storage
 * @param bytesWritten bytes sent to storage, or to the page cache on their way there
 * @param contextSwitches of the threads that are alive
 */
public record ProcessCounters(
        double readCalls, double writeCalls, double bytesRead, double bytesWritten, double contextSwitches)
        implements Serializable {
    /** Without the context switches, which take a while to add up. */
    public static ProcessCounters now() {
        return read(Double.NaN);
    }

    public static ProcessCounters withThreads() {
        String[] threads = new File("/proc/self/task").list();
        return read(
                threads == null
                        ? Double.NaN
                        : Arrays.stream(threads)
                                .map(thread -> lines("/proc/self/task/" + thread + "/status"))
                                .mapToDouble(status -> field(status, "voluntary_ctxt_switches:")
                                        + field(status, "nonvoluntary_ctxt_switches:"))
                                .filter(Double::isFinite)
                                .sum());
    }

    private static ProcessCounters read(double contextSwitches) {
        List<String> io = lines("/proc/self/io");
        return new ProcessCounters(
                field(io, "syscr:"),
                field(io, "syscw:"),
                field(io, "read_bytes:"),
                field(io, "write_bytes:"),
                contextSwitches);
    }

    public static double peakResidentBytes() {
        return field(lines("/proc/self/status"), "VmHWM:") * 1024;
    }

    public static double residentBytes(long pid) {
        return field(lines("/proc/" + pid + "/status"), "VmRSS:") * 1024;
    }

    public ProcessCounters since(ProcessCounters start) {
        return new ProcessCounters(
                readCalls - start.readCalls,
                writeCalls - start.writeCalls,
                bytesRead - start.bytesRead,
                bytesWritten - start.bytesWritten,
                contextSwitches - start.contextSwitches);
    }

    private static List<String> lines(String file) {
        try {
            return Files.readAllLines(Path.of(file));
        } catch (IOException e) {
            return List.of();
        }
    }

    private static double field(List<String> lines, String name) {
        return lines.stream()
                .filter(line -> line.startsWith(name))
                .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")))
                .findFirst()
                .orElse(Double.NaN);
    }
}
