package io.thermocline.server.rig;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.Sizes;
import io.thermocline.server.AuditLog;
import io.thermocline.server.Server;
import io.thermocline.server.ServerOptions;
import io.thermocline.server.login.Accounts;
import io.thermocline.server.login.Tls;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A server in this process, with a database of its own. */
public final class TestServer implements AutoCloseable {
    public static final String PASSWORD = "first pass\u00e9";

    public final SqlDatabase database;
    public final Server server;

    private final Path directory;

    public TestServer(Path directory) throws IOException {
        this(directory, options(null, 100, ServerOptions.LOGIN_TIMEOUT));
    }

    public TestServer(Path directory, ServerOptions options) throws IOException {
        this.directory = directory;
        server = new Server(options);
        database = SqlDatabase.open(directory, 64 * Sizes.MIB);
        Accounts.ensurePassword(database, PASSWORD);
        server.serve(database, directory.resolve("audit"));
    }

    public static ServerOptions options(@Nullable Tls tls, int maxConnections, Duration loginTimeout) {
        return new ServerOptions(
                InetAddress.getLoopbackAddress(),
                0,
                0,
                tls,
                false,
                maxConnections,
                loginTimeout,
                Duration.ofMillis(500));
    }

    public String url() {
        return "jdbc:postgresql://127.0.0.1:" + server.port() + "/thermocline";
    }

    public Connection jdbc(String options) throws SQLException {
        return DriverManager.getConnection(url() + "?" + options, "admin", PASSWORD);
    }

    public RawClient login() throws IOException {
        return login("admin", PASSWORD);
    }

    public RawClient login(String user, String password) throws IOException {
        RawClient client = new RawClient(server.port());
        assertThat(client.login(user, password)).endsWith("ready I");
        return client;
    }

    public Map<String, String> environment() {
        return Program.reaching(server.port(), "thermocline", "admin", PASSWORD);
    }

    /** The first value that a statement gives, as text, in a session of the database's own. */
    public String ask(String sql) {
        try (Session session = database.connect();
                Result result = session.execute(sql)) {
            return result.hasRows() && result.next() ? String.valueOf(result.get(0)) : "";
        }
    }

    /** Waits for a query to give true. */
    public void await(String condition) throws InterruptedException {
        for (int tries = 0; !ask("SELECT " + condition).equals("true"); tries++) {
            assertThat(tries).as(condition).isLessThan(6_000);
            Thread.sleep(10);
        }
    }

    public List<String> audit() throws IOException {
        return Files.readAllLines(directory.resolve("audit").resolve(AuditLog.FILE_NAME));
    }

    @Override
    public void close() throws IOException {
        try (database) {
            server.close();
        }
    }
}
