package io.thermocline.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import java.io.File;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the application that embeds the database may do to it. */
@Timeout(600)
class HostTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path scratch;

    private String url;

    @BeforeEach
    void createTable() throws SQLException {
        url = "jdbc:thermocline:" + scratch.resolve("db") + "?memory=16M";
        try (Connection connection = DriverManager.getConnection(url)) {
            Fixture.run(connection, "CREATE TABLE t (id int PRIMARY KEY)");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"return", "exit"})
    void aJvmThatEndsWithoutClosingKeepsEvenItsAsyncCommits(String program) throws Exception {
        assertThat(start(program).waitFor()).as(this::stderr).isZero();

        try (Connection connection = DriverManager.getConnection(url)) {
            assertThat(Fixture.query(connection, "SELECT count(*), min(id) FROM t"))
                    .containsExactly("100|0");
        }
    }

    @Test
    void aSecondClassLoaderIsRefusedUntilTheFirstCloses() throws Exception {
        try (URLClassLoader loader = new URLClassLoader(classPath(), ClassLoader.getPlatformClassLoader())) {
            Driver second = loader.loadClass(ThermoclineDriver.class.getName())
                    .asSubclass(Driver.class)
                    .getConstructor()
                    .newInstance();
            try (Connection first = DriverManager.getConnection(url)) {
                Fixture.assertFails("55006", () -> second.connect(url, null))
                        .hasMessageContaining("already open in this process");
                // Had the refusal closed a descriptor of the lock file, the lock would be gone.
                assertThat(start("open").waitFor()).isNotZero();
                assertThat(stderr()).contains("in use by another process");
                Fixture.run(first, "INSERT INTO t VALUES (7)");
            }
            try (Connection connection = second.connect(url, null)) {
                assertThat(Fixture.query(connection, "TABLE t")).containsExactly("7");
                Fixture.assertFails("55006", () -> DriverManager.getConnection(url));
            }
        }
    }

    @Test
    @Tag("full")
    @EnabledOnOs(OS.LINUX)
    void aThousandOpeningsLeakNoThreadFileOrMemory() throws Exception {
        Process child = start("reopen");
        List<long[]> held = child.inputReader()
                .lines()
                .map(line ->
                        Stream.of(line.split(" ")).mapToLong(Long::parseLong).toArray())
                .toList();
        assertThat(child.waitFor()).as(this::stderr).isZero();

        long[] warm = held.getFirst();
        long[] end = held.getLast();
        assertThat(end[0]).as("threads").isLessThanOrEqualTo(warm[0]);
        assertThat(end[1]).as("open files").isLessThanOrEqualTo(warm[1]);
        assertThat(end[2] - warm[2]).as("KiB of heap").isLessThan(700);
        // The allocator's slack. A single buffer lost at each opening would be several times this.
        assertThat(end[3] - warm[3]).as("resident KiB").isLessThan(20_000);
    }

    /** The heap is fixed and the compiler simple, so that neither makes the process grow. */
    private Process start(String program) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xms48m",
                        "-Xmx48m",
                        "-XX:+AlwaysPreTouch",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        CLASS_PATH,
                        HostProgram.class.getName(),
                        program,
                        url)
                .redirectError(scratch.resolve("stderr").toFile())
                .start();
    }

    private String stderr() {
        return contentOf(scratch.resolve("stderr").toFile());
    }

    private static URL[] classPath() throws MalformedURLException {
        List<URL> urls = new ArrayList<>();
        for (String entry : CLASS_PATH.split(File.pathSeparator, -1)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        return urls.toArray(URL[]::new);
    }
}
