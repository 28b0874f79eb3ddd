package io.thermocline.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A partitioned table must answer as a plain one with the same rows does, whatever it leaves unread. */
class PruningTest {
    private static final int QUERIES = 150;
    private static final List<String> COLUMNS = List.of("a", "a", "a", "b", "id");
    private static final List<String> TESTS = List.of("=", "=", "<", "<=", ">", ">=", "<>");

    private final Random random = new Random(4);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RANGE (a) (PARTITION p VALUES LESS THAN (3), PARTITION q VALUES LESS THAN (7), PARTITION r VALUES"
                        + " DEFAULT)",
                "RANGE (a) (PARTITION p VALUES LESS THAN (0), PARTITION q VALUES LESS THAN (MAXVALUE), PARTITION r"
                        + " VALUES DEFAULT)",
                "RANGE (a, b) (PARTITION p VALUES LESS THAN (3, 4), PARTITION q VALUES LESS THAN (3, MAXVALUE),"
                        + " PARTITION r VALUES LESS THAN (8, 2), PARTITION s VALUES DEFAULT)",
                "RANGE (id) INTERVAL 40",
                "LIST (a) (PARTITION p VALUES (1, 5, NULL), PARTITION q VALUES (2, 9), PARTITION r VALUES DEFAULT)",
                "HASH (a) PARTITIONS 5",
                "HASH (b, a) PARTITIONS 4"
            })
    void randomConditionsFindTheSameRows(String partitioning, @TempDir Path directory) {
        try (SqlDatabase database = SqlDatabase.open(directory, Sql.MEMORY_BYTES);
                Session session = Sql.connect(database)) {
            String columns = "(id int PRIMARY KEY, a int, b smallint, c int)";
            Sql.run(
                    session,
                    "CREATE TABLE plain " + columns,
                    "CREATE TABLE parted " + columns + " PARTITION BY " + partitioning,
                    "CREATE INDEX ON parted (a, c)",
                    "CREATE INDEX ON parted (b DESC)",
                    "CREATE INDEX ON parted (c) GLOBAL",
                    "CREATE TABLE probes AS SELECT nullif(i, 4) AS k FROM generate_series(2, 7) i",
                    "INSERT INTO plain SELECT i, nullif(i * 7 % 13 - 1, 11), nullif(i % 11, 10), i % 17"
                            + " FROM generate_series(-20, 280) i",
                    "INSERT INTO parted TABLE plain");
            for (int i = 0; i < QUERIES; i++) {
                String statement = statement();
                assertThat(Sql.rows(session, statement.formatted("parted")))
                        .as(statement)
                        .isEqualTo(Sql.rows(session, statement.formatted("plain")));
            }
        }
    }

    private String statement() {
        String order = " ORDER BY " + pick(List.of("id", "id DESC", "a, c, id", "b DESC, id", "c DESC, id DESC"));
        String where = " WHERE " + condition(2);
        return switch (random.nextInt(10)) {
            case 0 -> "SELECT k, t.* FROM probes JOIN %s t ON a " + pick(TESTS) + " k" + where + order + ", k";
            case 1 ->
                "WITH moved AS (UPDATE %s SET a = b, b = a, c = c + 1" + where + " RETURNING *) TABLE moved" + order;
            case 3 ->
                "SELECT p.id, t.id FROM plain p JOIN %s t ON t.a = p." + pick(List.of("a", "c", "a + 0.5"))
                        + pick(List.of("", " AND t.b = p.b", " AND t.id < p.id", " AND (t.id = p.id OR t.id = p.c)"))
                        + " WHERE p.id BETWEEN 0 AND " + random.nextInt(12) + " ORDER BY 1, 2";
            case 4 ->
                "SELECT p.id, t.a FROM plain p JOIN %s t ON t.id = p.id + 1 WHERE p.id < " + value() + " ORDER BY 1";
            case 2 -> "SELECT count(*), min(a), max(c), max(id) FROM %s" + where;
            default -> "SELECT * FROM %s" + where + order + (random.nextBoolean() ? " LIMIT 9" : "");
        };
    }

    private String condition(int height) {
        if (height > 0 && random.nextBoolean()) {
            return (random.nextInt(8) == 0 ? "NOT (" : "(") + condition(height - 1)
                    + pick(List.of(" AND ", " AND ", " OR ")) + condition(height - 1) + ")";
        }
        String column = pick(COLUMNS);
        return switch (random.nextInt(8)) {
            case 0 -> column + pick(List.of(" IS NULL", " IS NOT NULL"));
            case 1 -> column + " IN (" + value() + ", " + value() + ")";
            case 2 -> column + " BETWEEN " + value() + " AND " + value();
            case 3 -> "(a, b) " + pick(TESTS) + " (" + value() + ", " + value() + ")";
            case 4 -> "c = " + value();
            default -> column + " " + pick(TESTS) + " " + value();
        };
    }

    private String value() {
        return random.nextInt(6) == 0
                ? pick(List.of("NULL", "2.5", "3.0", "40", "39", "5000000000"))
                : Integer.toString(random.nextInt(-1, 11));
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
