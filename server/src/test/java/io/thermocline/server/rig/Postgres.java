package io.thermocline.server.rig;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A PostgreSQL server of one's own, on loopback. */
public final class Postgres implements AutoCloseable {
    private static final Duration START_LIMIT = Duration.ofSeconds(60);

    private final Path folder;
    private final int port;
    private final String password = UUID.randomUUID().toString();
    private final Process process;

    /** @param directory is made here, in a private one that exists */
    public Postgres(Program initdb, Path directory, String... settings) throws IOException, InterruptedException {
        folder = requireNonNull(initdb.path().toRealPath().getParent());
        Files.createDirectory(directory);
        Path passwordFile = Files.writeString(directory.resolve("password"), password);
        if (isRoot()) {
            Files.setPosixFilePermissions(
                    requireNonNull(directory.getParent()), PosixFilePermissions.fromString("rwx--x--x"));
            Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx------"));
            Files.setOwner(
                    directory,
                    directory.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        }
        String data = directory.resolve("data").toString();
        Program.finish(command(
                        "initdb",
                        List.of(
                                "-D",
                                data,
                                "-U",
                                "postgres",
                                "-A",
                                "scram-sha-256",
                                "--pwfile=" + passwordFile,
                                "-E",
                                "UTF8",
                                "--locale=C",
                                "--no-sync")))
                .requireSuccess();
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        List<String> arguments =
                new ArrayList<>(List.of("-D", data, "-h", "127.0.0.1", "-p", Integer.toString(port), "-k", ""));
        Arrays.stream(settings).forEach(setting -> arguments.addAll(List.of("-c", setting)));
        Path log = directory.resolve("log");
        process = command("postgres", arguments).redirectOutput(log.toFile()).start();
        for (long start = System.nanoTime();
                program("pg_isready").run(environment()).exitCode() != 0;
                Thread.sleep(50)) {
            if (!process.isAlive() || System.nanoTime() - start > START_LIMIT.toNanos()) {
                process.destroyForcibly();
                throw new IOException("PostgreSQL did not start: " + Files.readString(log));
            }
        }
    }

    private static boolean isRoot() {
        return "root".equals(System.getProperty("user.name"));
    }

    /** It refuses to run as root. */
    private ProcessBuilder command(String name, List<String> arguments) {
        ProcessBuilder command = program(name).command(Map.of(), arguments).directory(folder.toFile());
        List<String> words = new ArrayList<>(
                isRoot() ? List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups") : List.of());
        words.addAll(command.command());
        return command.command(words);
    }

    /** Of the same version. */
    public Program program(String name) {
        return new Program(folder.resolve(name));
    }

    public Map<String, String> environment() {
        return Program.reaching(port, "postgres", "postgres", password);
    }

    /** Waits for its clients to have left. */
    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
