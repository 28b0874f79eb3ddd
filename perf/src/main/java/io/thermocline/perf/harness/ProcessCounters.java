package io.thermocline.perf.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * What the operating system has counted for this process; NaN where there is no {@code /proc}.
 *
 * @param readCalls read system calls of any kind
 * @param bytesRead bytes fetched from storage
 * @param bytesWritten bytes sent to storage, or to the page cache on their way there
 */
public record ProcessCounters(double readCalls, double bytesRead, double bytesWritten) {
    public static ProcessCounters now() {
        List<String> io = lines("/proc/self/io");
        return new ProcessCounters(field(io, "syscr:"), field(io, "read_bytes:"), field(io, "write_bytes:"));
    }

    public static double peakResidentBytes() {
        return field(lines("/proc/self/status"), "VmHWM:") * 1024;
    }

    public static double residentBytes(long pid) {
        return field(lines("/proc/" + pid + "/status"), "VmRSS:") * 1024;
    }

    public ProcessCounters since(ProcessCounters start) {
        return new ProcessCounters(
                readCalls - start.readCalls, bytesRead - start.bytesRead, bytesWritten - start.bytesWritten);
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
