package io.thermocline.perf.ycsb;

import static java.util.Objects.requireNonNull;

import io.thermocline.Database;
import io.thermocline.Durability;
import io.thermocline.Options;
import io.thermocline.perf.harness.Child;
import io.thermocline.perf.harness.ProcessCounters;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import site.ycsb.Client;
import site.ycsb.measurements.exporter.MeasurementsExporter;

/** The child JVM of one run: opens the database, hands over to the client, and reports when that exports its figures. */
public final class YcsbProcess {
    record Task(
            Workload workload,
            long records,
            long operations,
            int threads,
            long memoryBytes,
            Durability durability,
            String directory)
            implements Serializable {}

    private static volatile @Nullable YcsbProcess current;

    private final Task task;
    private final Database database;
    private final long diskReadsBefore;
    private final ProcessCounters osBefore;

    private YcsbProcess(Task task) {
        this.task = task;
        this.database = Database.open(
                Path.of(task.directory),
                Options.defaults().withMemory(task.memoryBytes).withDurability(task.durability));
        if (task.workload == Workload.LOAD) {
            database.createTable(ThermoclineBinding.TABLE);
        }
        this.diskReadsBefore = database.statistics().diskReads();
        this.osBefore = ProcessCounters.now();
    }

    public static void main(String[] args) throws Exception {
        Child.serve(args, Task.class, task -> {
            current = new YcsbProcess(task);
            Client.main(clientArguments(task));
        });
    }

    static YcsbProcess current() {
        return requireNonNull(current, "run the client through bin/bench ycsb");
    }

    Database database() {
        return database;
    }

    private static String[] clientArguments(Task task) {
        Map<String, String> properties = task.workload.properties();
        properties.put("db", ThermoclineBinding.class.getName());
        properties.put("exporter", Exporter.class.getName());
        properties.put("recordcount", Long.toString(task.records));
        properties.put("operationcount", Long.toString(task.operations));
        properties.put("threadcount", Integer.toString(task.threads));
        properties.put("hdrhistogram.percentiles", "50,99");
        List<String> arguments = new ArrayList<>(List.of(task.workload == Workload.LOAD ? "-load" : "-t"));
        properties.forEach((name, value) -> arguments.addAll(List.of("-p", name + "=" + value)));
        return arguments.toArray(String[]::new);
    }

    private void finish(ClientFigures figures) {
        ProcessCounters os = ProcessCounters.now().since(osBefore);
        double diskReads = (double) (database.statistics().diskReads() - diskReadsBefore);
        database.close();
        Child.report(new Outcome(
                task.workload,
                figures.operationsPerSecond(),
                figures.latencies(),
                figures.verified(),
                figures.failures(),
                diskReads / task.operations,
                os.readCalls() / task.operations,
                os.bytesWritten() / task.operations,
                ProcessCounters.peakResidentBytes()));
    }

    /** Takes the client's figures in place of its printed report. */
    public static final class Exporter implements MeasurementsExporter {
        private final ClientFigures figures = new ClientFigures();

        public Exporter(OutputStream unused) {}

        @Override
        public void write(String heading, String name, int value) {
            figures.add(heading, name, value);
        }

        @Override
        public void write(String heading, String name, long value) {
            figures.add(heading, name, (double) value);
        }

        @Override
        public void write(String heading, String name, double value) {
            figures.add(heading, name, value);
        }

        @Override
        public void close() {
            current().finish(figures);
        }
    }
}
