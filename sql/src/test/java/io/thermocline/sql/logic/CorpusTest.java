package io.thermocline.sql.logic;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import io.thermocline.sql.session.Result;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SQLite's sqllogictest corpus, in its PostgreSQL variants. */
class CorpusTest {
    private static final int SAMPLED_FILES = 40;
    private static final long SEED = 3;
    private static final int MAX_SHOWN_FAILURES = 20;

    @TempDir
    Path directory;

    private int records;

    @ParameterizedTest
    @ValueSource(strings = {"select1.test", "select2.test", "select3.test", "select4.test", "select5.test"})
    void everyRecordOfTheSelectFilesPasses(String file) throws IOException {
        assertThat(failuresOf(file).stream().limit(MAX_SHOWN_FAILURES)).isEmpty();
        assertThat(records).isGreaterThan(1_000);
    }

    /** PostgreSQL fails some of these too: they overflow, put a plus before a text, or drop a view that another needs. */
    @Test
    @Tag("full")
    void ninetyNinePercentOfASampleOfTheGeneratedFilesPass() throws IOException {
        List<String> failures = new ArrayList<>();
        for (String file : Corpus.sample(SAMPLED_FILES, SEED)) {
            failures.addAll(failuresOf(file));
        }
        System.out.printf("sqllogictest sample: %d of %d records pass%n", records - failures.size(), records);

        assertThat(failures.size())
                .as(() -> String.join("\n", failures.subList(0, MAX_SHOWN_FAILURES)))
                .isLessThanOrEqualTo(records / 100);
    }

    private List<String> failuresOf(String file) throws IOException {
        List<String> failures = new ArrayList<>();
        try (SqlDatabase database = SqlDatabase.open(Files.createTempDirectory(directory, "db"), Sql.MEMORY_BYTES);
                Session session = Sql.connect(database)) {
            LogicRunner runner = new LogicRunner(sql -> rows(session, sql));
            for (LogicRecord record : Corpus.read(file)) {
                records++;
                String failure = runner.check(record);
                if (failure != null) {
                    failures.add(file + ": " + failure + ": " + record.sql());
                }
            }
        }
        return failures;
    }

    private static List<List<Object>> rows(Session session, String sql) {
        List<List<Object>> rows = new ArrayList<>();
        try (Result result = session.execute(sql)) {
            while (result.next()) {
                rows.add(IntStream.range(0, result.columns().size())
                        .mapToObj(result::get)
                        .toList());
            }
        }
        return rows;
    }
}
