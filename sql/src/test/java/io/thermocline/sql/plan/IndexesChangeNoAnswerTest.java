package io.thermocline.sql.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndexesChangeNoAnswerTest {
    private static final int QUERIES = 400;

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void randomQueriesGiveTheSameRowsWithAndWithoutIndexes(long seed, @TempDir Path directory) {
        RandomQueries random = new RandomQueries(seed);
        try (SqlDatabase database = SqlDatabase.open(directory, Sql.MEMORY_BYTES);
                Session session = Sql.connect(database)) {
            random.tables().forEach(statement -> Sql.run(session, statement));
            Map<String, List<String>> answers = new LinkedHashMap<>();
            while (answers.size() < QUERIES) {
                answers.computeIfAbsent(random.query(), query -> Sql.rows(session, query));
            }
            random.indexes().forEach(statement -> Sql.run(session, statement));

            answers.forEach((query, rows) ->
                    assertThat(Sql.rows(session, query)).as(query).isEqualTo(rows));
            assertThat(answers.values().stream().filter(rows -> !rows.isEmpty()))
                    .hasSizeGreaterThan(QUERIES / 3);
        }
    }
}
