package io.thermocline.sql;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SqlState;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs each script of {@code scripts/} on a fresh database. A statement ends with a semicolon at the end of a line, and
 * is followed by its rows as {@code --> a|b}, by {@code --> ERROR 22012 part of the message}, or by nothing. The answers
 * are PostgreSQL's, except after a comment that starts with {@code -- differs:}. {@code -Dscripts=REGEX} picks scripts.
 */
class ScriptTest {
    private static final String ANSWER = "-->";
    private static final String ERROR = "ERROR ";

    private record Step(int line, String statement, List<String> expected) {}

    static List<String> scripts() throws Exception {
        Pattern chosen = Pattern.compile(System.getProperty("scripts", ""));
        try (Stream<Path> files = Files.list(folder())) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> chosen.matcher(name).find())
                    .sorted()
                    .toList();
        }
    }

    private static Path folder() throws Exception {
        return Path.of(requireNonNull(ScriptTest.class.getResource("/scripts")).toURI());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("scripts")
    void aScriptGivesItsRecordedAnswers(String script, @TempDir Path directory) throws Exception {
        List<Step> steps = read(Files.readAllLines(folder().resolve(script)));
        List<String> wrong = new ArrayList<>();
        try (SqlDatabase database = SqlDatabase.open(directory, Sql.MEMORY_BYTES);
                Session session = Sql.connect(database)) {
            for (Step step : steps) {
                List<String> actual = answer(session, step);
                if (!actual.equals(step.expected)) {
                    wrong.add("%s:%d: %s%n  expected %s%n   but got %s"
                            .formatted(script, step.line, step.statement.strip(), step.expected, actual));
                }
            }
        }
        assertThat(steps).isNotEmpty();
        assertThat(wrong.size())
                .withFailMessage("%n%s", String.join("\n", wrong))
                .isZero();
    }

    private static List<String> answer(Session session, Step step) {
        try {
            return Sql.rows(session, step.statement).stream()
                    .map(row -> row.replace("\n", "\\n"))
                    .toList();
        } catch (SqlException e) {
            String code = ERROR + e.state().code();
            String whole = Stream.of(e.getMessage(), e.detail(), e.hint())
                    .filter(Objects::nonNull)
                    .collect(joining(" "));
            boolean expected = step.expected.size() == 1
                    && step.expected.getFirst().startsWith(code)
                    && whole.contains(
                            step.expected.getFirst().substring(code.length()).strip());
            if (e.state() == SqlState.INTERNAL_ERROR && e.getCause() != null) {
                whole += Arrays.stream(e.getCause().getStackTrace()).limit(6).toList();
            }
            return expected ? step.expected : List.of(code + " " + whole);
        }
    }

    private static List<Step> read(List<String> lines) {
        List<Step> steps = new ArrayList<>();
        StringBuilder statement = new StringBuilder();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (statement.isEmpty() && line.startsWith(ANSWER)) {
                steps.getLast().expected.add(line.substring(Math.min(line.length(), ANSWER.length() + 1)));
            } else if (!statement.isEmpty() || !(line.isBlank() || line.startsWith("--"))) {
                statement.append(line).append('\n');
                if (line.stripTrailing().endsWith(";")) {
                    steps.add(new Step(i + 1, statement.toString(), new ArrayList<>()));
                    statement.setLength(0);
                }
            }
        }
        assertThat(statement).as("the text after the last statement").isEmpty();
        return steps;
    }
}
