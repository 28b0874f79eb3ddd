package io.thermocline.perf.harness;

import io.thermocline.io.Sizes;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A run's own directory and the child JVMs that work in it. Both go at close, or when this JVM is told to end. */
public final class Workspace implements AutoCloseable {
    public static final long HEAP_BYTES = 128 * Sizes.MIB;

    /** The same for every child. All but the first are for the libraries. */
    private static final List<String> JVM_FLAGS = List.of(
            "-Xmx" + HEAP_BYTES / Sizes.MIB + "m",
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
            "--add-opens=java.base/java.lang.reflect=ALL-UNNAMED",
            "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
            "--add-exports=java.base/jdk.internal.ref=ALL-UNNAMED",
            "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED");

    private final Path root;
    private final List<String> jvmOptions;
    private boolean removed;
    private int stores;

    private Workspace(Path root, List<String> jvmOptions) {
        this.root = root;
        this.jvmOptions = List.copyOf(jvmOptions);
    }

    static Workspace create(Path parent, long neededBytes, List<String> jvmOptions) throws IOException {
        if (!Files.isDirectory(parent) || !Files.isWritable(parent)) {
            throw new BenchException(parent + " is not a writable directory; choose another with --dir");
        }
        long freeBytes = Files.getFileStore(parent).getUsableSpace();
        if (freeBytes < neededBytes) {
            throw new BenchException("this run needs %,d MiB in %s, which has %,d MiB free; choose another with --dir"
                    .formatted(neededBytes / Sizes.MIB, parent, freeBytes / Sizes.MIB));
        }
        var workspace = new Workspace(
                Files.createTempDirectory(parent, "thermocline-bench-").toAbsolutePath(), jvmOptions);
        Runtime.getRuntime().addShutdownHook(new Thread(workspace::close));
        return workspace;
    }

    /** Where a child keeps its store. It does not exist until the child creates it. */
    public Path data() {
        return root.resolve("data");
    }

    /** One of several such places. */
    public synchronized Path newData() {
        return root.resolve("data-" + ++stores);
    }

    public synchronized void delete(Path data) throws IOException {
        deleteTree(data);
    }

    public synchronized void clearData() throws IOException {
        deleteTree(data());
    }

    /** The options of a child JVM. Its temporary files, such as unpacked native libraries, go with the workspace. */
    public List<String> childOptions() {
        List<String> options = new ArrayList<>(JVM_FLAGS);
        options.add("-Djava.io.tmpdir=" + root);
        options.addAll(jvmOptions);
        return options;
    }

    /**
     * Runs a class whose {@code main} calls {@link Child#serve}, and waits for it. Its results are handed over as they
     * come, and whatever else it prints goes to {@code output}.
     */
    public <R> void runChild(
            Class<?> main, Serializable task, Class<R> resultType, Consumer<R> results, Consumer<String> output)
            throws IOException, InterruptedException {
        runChildWhile(
                main,
                task,
                resultType,
                result -> {
                    results.accept(result);
                    return true;
                },
                output);
    }

    /** The same, but the child is killed as by {@code kill -9} once {@code results} returns false. */
    public <R> void runChildWhile(
            Class<?> main, Serializable task, Class<R> resultType, Predicate<R> results, Consumer<String> output)
            throws IOException, InterruptedException {
        Process child = start(main, task, 0);
        try (BufferedReader lines = child.inputReader()) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (!Child.isMessage(line)) {
                    output.accept(line);
                } else if (!results.test(Child.decode(line, resultType))) {
                    // Before its output is closed, which it might notice.
                    child.destroyForcibly();
                    return;
                }
            }
            int status = child.waitFor();
            if (status != 0) {
                throw new BenchException("the child JVM ended with status " + status);
            }
        } finally {
            child.destroyForcibly().waitFor();
            // If the run was stopped, that is why the child failed.
            requireRunning();
        }
    }

    public synchronized Process start(Class<?> main, Serializable task, long extraHeapBytes) throws IOException {
        requireRunning();
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(childOptions());
        if (extraHeapBytes > 0) {
            command.add("-Xmx" + (HEAP_BYTES + extraHeapBytes) / Sizes.MIB + "m");
        }
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName(), Child.encode(task)));
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    private synchronized void requireRunning() {
        if (removed) {
            throw new CancellationException("stopped");
        }
    }

    @Override
    public synchronized void close() {
        if (removed) {
            return;
        }
        removed = true;
        // A child that lived on would refill the directory. Going by process also finds those that JMH starts.
        ProcessHandle.current().children().forEach(child -> {
            child.destroyForcibly();
            child.onExit().join();
        });
        try {
            deleteTree(root);
        } catch (IOException | UncheckedIOException e) {
            System.err.println("bench: could not remove " + root + ": " + e);
        }
    }

    private static void deleteTree(Path top) throws IOException {
        if (Files.exists(top)) {
            try (Stream<Path> paths = Files.walk(top)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(path);
                }
            }
        }
    }
}
