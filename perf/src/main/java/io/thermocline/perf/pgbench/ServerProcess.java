package io.thermocline.perf.pgbench;

import static java.util.Objects.requireNonNull;

import io.thermocline.perf.harness.Child;
import io.thermocline.server.Server;
import io.thermocline.server.ServerOptions;
import io.thermocline.server.login.Accounts;
import io.thermocline.sql.session.SqlDatabase;
import java.io.Serializable;
import java.net.InetAddress;
import java.nio.file.Path;

/** Our server in a child JVM, as {@code thermocline serve} runs it. It serves until it is killed. */
public final class ServerProcess {
    record Task(String directory, long memoryBytes) implements Serializable {}

    record Ready(long pid, int port, String password) implements Serializable {}

    private ServerProcess() {}

    public static void main(String[] args) throws Exception {
        Child.serve(args, Task.class, task -> {
            Path directory = Path.of(task.directory);
            ServerOptions options = new ServerOptions(
                    InetAddress.getLoopbackAddress(),
                    0,
                    0,
                    null,
                    false,
                    ServerOptions.DEFAULT_MAX_CONNECTIONS,
                    ServerOptions.LOGIN_TIMEOUT,
                    ServerOptions.PATIENCE);
            try (SqlDatabase database = SqlDatabase.open(directory, task.memoryBytes);
                    Server server = new Server(options)) {
                String password = requireNonNull(Accounts.ensurePassword(database, null));
                server.serve(database, directory.resolve("audit"));
                Child.report(new Ready(ProcessHandle.current().pid(), server.port(), password));
                Thread.currentThread().join();
            }
        });
    }
}
