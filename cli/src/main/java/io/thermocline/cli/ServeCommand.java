package io.thermocline.cli;

import io.thermocline.server.Server;
import io.thermocline.server.ServerOptions;
import io.thermocline.server.login.Accounts;
import io.thermocline.server.login.Tls;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code thermocline serve}. */
@Command(
        name = "serve",
        description =
                "Serves a database to PostgreSQL's clients, until it is stopped. DIR is created if it is missing.",
        footer = {
            "",
            "The password of the first user, admin, is taken from " + ServeCommand.PASSWORD_VARIABLE
                    + ". Without that, the first start makes one and shows it."
        })
final class ServeCommand implements Callable<Integer> {
    static final String PASSWORD_VARIABLE = "THERMOCLINE_PASSWORD";

    private static final int MAX_PORT = 65_535;

    @Mixin
    DatabaseOptions database = new DatabaseOptions();

    @Option(names = "--host", paramLabel = "ADDRESS", description = "Where to listen. Default: ${DEFAULT-VALUE}.")
    String host = "127.0.0.1";

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port for SQL; 0 is any free one. Default: ${DEFAULT-VALUE}.")
    int port = 5433;

    @Option(
            names = "--http-port",
            paramLabel = "N",
            description = "The port for HTTP; 0 is any free one. Default: ${DEFAULT-VALUE}.")
    int httpPort = 8433;

    @Option(names = "--tls-cert", paramLabel = "FILE", description = "The certificate and its chain, in PEM form.")
    @Nullable
    Path certificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key, in PEM form.")
    @Nullable
    Path key;

    @Option(
            names = "--allow-unencrypted",
            description = "Let clients do without TLS although the host is not loopback.")
    boolean allowsPlain;

    @Option(
            names = "--max-connections",
            paramLabel = "N",
            description = "The most clients at once. Default: ${DEFAULT-VALUE}.")
    int maxConnections = ServerOptions.DEFAULT_MAX_CONNECTIONS;

    private final Streams streams;

    ServeCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        String password = System.getenv(PASSWORD_VARIABLE);
        if (password != null && password.isEmpty()) {
            throw new CommandException(PASSWORD_VARIABLE + " is empty; give it a password, or unset it");
        }
        Path directory = database.directory();

        // The ports come first, so that a taken one leaves nothing behind, and /health answers during recovery.
        Server server = listen();
        try (SqlDatabase opened = database.openOrCreate();
                server;
                StopSignal signal = new StopSignal()) {
            String made = Accounts.ensurePassword(opened, password);
            if (made != null) {
                say("The password of user admin is shown only this once: " + made);
            }
            server.serve(opened, directory.resolve("audit"));
            say("Thermocline is ready. Connect with: psql -h " + host + " -p " + server.port() + " -U admin "
                    + Dictionary.DATABASE);
            say("Health: " + (certificate == null ? "http" : "https") + "://"
                    + (host.contains(":") ? "[" + host + "]" : host) + ":"
                    + server.http().port() + "/health");
            if (!signal.await(opened::isRunning)) {
                throw new CommandException("the database has stopped after a failure; starting again recovers it");
            }
        } finally {
            server.close();
        }
        say("Stopped.");
        return 0;
    }

    private Server listen() {
        requireWithin("--port", port, 0, MAX_PORT);
        requireWithin("--http-port", httpPort, 0, MAX_PORT);
        requireWithin("--max-connections", maxConnections, 1, ServerOptions.MOST_CONNECTIONS);
        if ((certificate == null) != (key == null)) {
            throw new CommandException("--tls-cert and --tls-key go together");
        }
        try {
            Tls tls = certificate == null || key == null ? null : Tls.load(certificate, key);
            ServerOptions options = new ServerOptions(
                    InetAddress.getAllByName(host)[0],
                    port,
                    httpPort,
                    tls,
                    allowsPlain,
                    maxConnections,
                    ServerOptions.LOGIN_TIMEOUT,
                    ServerOptions.PATIENCE);
            if (options.requiresTls() && tls == null) {
                throw new CommandException(
                        host
                                + " is not a loopback address, so TLS is required: give --tls-cert and --tls-key, or else --allow-unencrypted");
            }
            return new Server(options);
        } catch (UnknownHostException _) {
            throw new CommandException("there is no host \"" + host + "\"");
        } catch (IOException e) {
            throw new CommandException(String.valueOf(e.getMessage()));
        }
    }

    private static void requireWithin(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw new CommandException(option + " must be between " + least + " and " + most);
        }
    }

    private void say(String line) throws IOException {
        streams.out().append(line).append('\n').flush();
    }
}
