package io.thermocline.jdbc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.stream.Stream;

/** Applications that {@link HostTest} runs in a JVM of their own. */
final class HostProgram {
    private static final int OPENINGS = 1_000;
    private static final int OPENINGS_TO_WARM_UP = 300;

    private HostProgram() {}

    public static void main(String[] arguments) throws SQLException, IOException {
        String url = arguments[1];
        switch (arguments[0]) {
            case "return" -> insertWithoutClosing(url);
            case "exit" -> {
                insertWithoutClosing(url);
                System.exit(0);
            }
            case "reopen" -> reopen(url);
            default -> DriverManager.getConnection(url).close();
        }
    }

    private static void insertWithoutClosing(String url) throws SQLException {
        Connection unfinished = DriverManager.getConnection(url);
        unfinished.setAutoCommit(false);
        Fixture.run(unfinished, "INSERT INTO t VALUES (-1)");
        Connection connection = DriverManager.getConnection(url + "&durability=async");
        for (int id = 0; id < 100; id++) {
            Fixture.run(connection, "INSERT INTO t VALUES (" + id + ")");
        }
    }

    /** Prints what the process holds once it is warm, and again at the end. */
    private static void reopen(String url) throws SQLException, IOException {
        for (int opening = 1; opening <= OPENINGS; opening++) {
            try (Connection connection = DriverManager.getConnection(url)) {
                Fixture.run(connection, "INSERT INTO t SELECT count(*) FROM t");
                // Left open, as applications do.
                connection
                        .createStatement()
                        .executeQuery("SELECT id FROM t ORDER BY -id")
                        .next();
            }
            if (opening == OPENINGS_TO_WARM_UP || opening == OPENINGS) {
                System.gc();
                long heapKib = (Runtime.getRuntime().totalMemory()
                                - Runtime.getRuntime().freeMemory())
                        / 1024;
                System.out.println(
                        Thread.getAllStackTraces().size() + " " + openFiles() + " " + heapKib + " " + residentKib());
            }
        }
    }

    private static long openFiles() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("/proc/self/fd"))) {
            return files.count();
        }
    }

    private static String residentKib() throws IOException {
        return Files.readString(Path.of("/proc/self/status")).replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1");
    }
}
