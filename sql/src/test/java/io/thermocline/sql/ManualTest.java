package io.thermocline.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.thermocline.catalog.Engine;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the {@code sql} blocks of each page of the manual, in order, on a fresh database. A statement whose comment says
 * {@code fails with 53100} must. Folders under {@code /mnt} become temporary ones. A {@code sh} block stands for what is
 * done while the database is closed, and may only move and remove folders.
 */
class ManualTest {
    private static final Path DOCS = Path.of("..", "docs");
    private static final Pattern BLOCK = Pattern.compile("^```(sql|sh)\n(.*?)^```", Pattern.MULTILINE | Pattern.DOTALL);
    private static final Pattern FAILURE = Pattern.compile("fails with (\\w{5})");

    @TempDir
    Path directory;

    private SqlDatabase database;
    private Session session;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "administration.md",
                "backup.md",
                "sql.md",
                "sql-partitions.md",
                "sql-tablespaces.md",
                "sys-views.md"
            })
    void everyExampleRuns(String page) throws IOException {
        String mounts = Files.createDirectory(directory.resolve("mnt")) + "/";
        List<MatchResult> blocks = BLOCK.matcher(
                        Files.readString(DOCS.resolve(page)).replace("/mnt/", mounts))
                .results()
                .toList();
        assertThat(blocks).isNotEmpty();
        open();
        for (MatchResult block : blocks) {
            if (block.group(1).equals("sql")) {
                runStatements(block.group(2));
            } else {
                close();
                for (String command : block.group(2).lines().toList()) {
                    runCommand(command.split(" +", -1));
                }
                open();
            }
        }
    }

    private void open() {
        database = SqlDatabase.open(directory.resolve("db"), Engine.DEFAULT_MEMORY_BYTES);
        session = Sql.connect(database);
    }

    @AfterEach
    void close() {
        session.close();
        database.close();
    }

    /** A statement ends with the line that has its semicolon. */
    private void runStatements(String block) {
        StringBuilder text = new StringBuilder();
        for (String line : block.lines().toList()) {
            text.append(line).append('\n');
            if (line.replaceFirst("--.*", "").strip().endsWith(";")) {
                String statement = text.toString();
                Matcher failure = FAILURE.matcher(statement);
                if (failure.find()) {
                    assertThat(Sql.stateOf(session, statement)).as(statement).isEqualTo(failure.group(1));
                } else {
                    assertThatCode(() -> Sql.run(session, statement))
                            .as(statement)
                            .doesNotThrowAnyException();
                }
                text.setLength(0);
            }
        }
        assertThat(text.toString().replaceAll("--.*", ""))
                .as("after the last semicolon")
                .isBlank();
    }

    private void runCommand(String[] words) throws IOException {
        boolean moves = words[0].equals("mv");
        assertThat(words[0]).isIn("mv", "rm");
        Path source = Path.of(words[moves ? 1 : 2]);
        Path target = moves ? Path.of(words[2]) : directory.resolve("removed-" + source.getFileName());
        assertThat(List.of(source, target)).allMatch(path -> path.startsWith(directory));
        Files.createDirectories(target.getParent());
        Files.move(source, target);
    }
}
