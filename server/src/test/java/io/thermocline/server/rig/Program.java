package io.thermocline.server.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One of PostgreSQL's programs, or another that the machine may have. The benchmarks use this too. */
public record Program(Path path) {
    /** What a program printed, on both streams, and how it ended. */
    public record Outcome(int exitCode, String output) {
        public String requireSuccess() {
            if (exitCode != 0) {
                throw new IllegalStateException("exit code " + exitCode + ": " + output);
            }
            return output;
        }
    }

    /** In the newest of Debian's folders for PostgreSQL, or else on the path. */
    public static Optional<Program> find(String name) {
        String[] versions = requireNonNullElse(new File("/usr/lib/postgresql").list(), new String[0]);
        return Stream.concat(
                        Arrays.stream(versions)
                                .sorted(Comparator.reverseOrder())
                                .map(version -> "/usr/lib/postgresql/" + version + "/bin"),
                        Arrays.stream(
                                requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1)))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst()
                .map(Program::new);
    }

    public ProcessBuilder command(Map<String, String> environment, List<String> arguments) {
        ProcessBuilder builder = new ProcessBuilder(Stream.concat(Stream.of(path.toString()), arguments.stream())
                        .toList())
                .redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("LC_ALL", "C.UTF-8");
        builder.environment().putAll(environment);
        return builder;
    }

    public Outcome run(Map<String, String> environment, String... arguments) {
        return finish(command(environment, List.of(arguments)));
    }

    public static Outcome finish(ProcessBuilder command) {
        try {
            return finish(command.start());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Outcome finish(Process process) throws IOException {
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Outcome(process.onExit().join().exitValue(), output);
    }

    /** What leads libpq's programs to a server on this machine. */
    public static Map<String, String> reaching(int port, String database, String user, String password) {
        return Map.of(
                "PGHOST",
                "127.0.0.1",
                "PGPORT",
                Integer.toString(port),
                "PGDATABASE",
                database,
                "PGUSER",
                user,
                "PGPASSWORD",
                password);
    }
}
