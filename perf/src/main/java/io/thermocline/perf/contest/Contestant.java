package io.thermocline.perf.contest;

import io.thermocline.perf.harness.BenchException;
import io.thermocline.perf.harness.Child;
import io.thermocline.perf.harness.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;

/** The parent's hold on one entrant's process, which runs only while it is being asked something. */
public final class Contestant implements AutoCloseable {
    private final Entrant entrant;
    private final Workspace workspace;
    private final Path directory;
    private final Process process;
    private final EntrantProcess.Loaded loaded;

    Contestant(Workspace workspace, Entrant entrant) throws IOException {
        this.entrant = entrant;
        this.workspace = workspace;
        this.directory = workspace.newData();
        this.process = workspace.start(
                EntrantProcess.class, new EntrantProcess.Task(entrant, directory.toString()), entrant.extraHeapBytes());
        this.loaded = answer(EntrantProcess.Loaded.class);
    }

    public Entrant entrant() {
        return entrant;
    }

    public EntrantProcess.Loaded loaded() {
        return loaded;
    }

    /** Runs for at least so long, and at least so many operations. */
    public Sample run(Work work, int threads, double seconds, long operations) throws IOException {
        return ask(new Turn(work, threads, seconds, operations, 0), Sample.class);
    }

    <T> T ask(Serializable request, Class<T> type) throws IOException {
        signal("CONT");
        Child.send(process, request);
        return answer(type);
    }

    private <T> T answer(Class<T> type) throws IOException {
        T answer = Child.receive(process, type, System.out::println);
        if (answer == null) {
            throw new BenchException(entrant.name() + " failed; see above");
        }
        signal("STOP");
        return answer;
    }

    private void signal(String name) throws IOException {
        new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                .start()
                .onExit()
                .join();
    }

    @Override
    public void close() throws IOException {
        process.destroyForcibly().onExit().join();
        workspace.delete(directory);
    }
}
