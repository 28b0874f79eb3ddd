package io.thermocline.cli.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.cli.Main;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("full")
class LargeFileTest {
    private static final int ROWS = 500_000;

    @TempDir
    Path directory;

    /** In a process of its own, whose heap is a quarter of the file. Returns standard error. */
    private String run(int status, Path output, Object... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx48m",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        Arrays.stream(arguments).map(Object::toString).forEach(command::add);
        command.addAll(List.of("--memory", "32M"));
        Process process =
                new ProcessBuilder(command).redirectOutput(output.toFile()).start();
        String errors = new String(process.getErrorStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(errors).isEqualTo(status);
        return errors;
    }

    private Path write(String name, String start) throws IOException {
        Path file = directory.resolve(name);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(start);
            for (int i = 0; i < ROWS; i++) {
                out.write(i + "," + "x".repeat(400) + "\n");
            }
        }
        return file;
    }

    @Test
    void aFileLargerThanTheHeapIsImportedExportedAndQueried() throws Exception {
        Path file = write("in.csv", "id,text\n");
        Path db = directory.resolve("db");
        Path out = directory.resolve("out");
        run(0, out, "import", db, "t", file);
        run(0, out, "export", db, "t", "-");
        assertThat(Files.mismatch(file, out)).isEqualTo(-1);
        run(0, out, "sql", db, "-c", "TABLE t");
        assertThat(Files.size(out)).isGreaterThan(Files.size(file));
    }

    @Test
    void aStrayQuoteIsReportedBeforeTheHeapIsFull() throws Exception {
        Path file = write("in.csv", "id,text\n0,\"oops\n");
        assertThat(run(1, directory.resolve("out"), "import", directory.resolve("db"), "t", file))
                .contains("54000", "line 2, column 2");
    }
}
