package io.thermocline.perf.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that every suite takes. */
public final class SuiteOptions {
    @Option(names = "--quick", description = "A smaller and shorter run, of under five minutes.")
    boolean quick;

    @Option(names = "--json", paramLabel = "FILE", description = "Also write the results to this file.")
    @Nullable
    Path json;

    @Option(
            names = "--dir",
            paramLabel = "DIR",
            description = "Keep the data in a new directory inside this one, until the run ends."
                    + " Default: the system's temporary directory.")
    Path directory = Path.of(System.getProperty("java.io.tmpdir"));

    @Option(names = "--jvm-option", paramLabel = "OPTION", description = "Pass this to each child JVM. Repeatable.")
    List<String> jvmOptions = new ArrayList<>();

    public boolean quick() {
        return quick;
    }

    /** Checks that the run has room and that its results can be saved, and makes its directory. */
    public Workspace openWorkspace(long neededBytes) throws IOException {
        requireWritable(json);
        return Workspace.create(directory, neededBytes, jvmOptions);
    }

    public static void requireWritable(@Nullable Path file) {
        if (file != null) {
            Path folder = file.toAbsolutePath().getParent();
            if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder) || Files.isDirectory(file)) {
                throw new BenchException("cannot write results to " + file + ": name a file in a writable directory");
            }
        }
    }

    /** Writes a record as JSON, if that was asked for. */
    public void save(Record results) throws IOException {
        if (json != null) {
            Files.writeString(json, Json.of(results) + "\n");
        }
    }
}
