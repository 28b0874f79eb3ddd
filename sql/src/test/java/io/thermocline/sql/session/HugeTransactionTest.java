package io.thermocline.sql.session;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.value;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.Sizes;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs in a process of its own, to have a small heap. */
@Tag("full")
class HugeTransactionTest {
    private static final int ROWS = 500_000;

    @Test
    void fiveHundredMegabytesAreChangedAndSortedInASmallHeap(@TempDir Path directory) throws Exception {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx128m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        HugeTransactionTest.class.getName(),
                        directory.toString())
                .redirectErrorStream(true)
                .start();
        try {
            String output = new String(child.getInputStream().readAllBytes(), UTF_8);
            assertThat(child.waitFor()).as(output).isZero();
        } finally {
            child.destroyForcibly();
        }
    }

    public static void main(String[] arguments) {
        String all = Integer.toString(ROWS);
        try (SqlDatabase database = SqlDatabase.open(Path.of(arguments[0]), 32 * Sizes.MIB);
                Session session = database.connect()) {
            run(session, "CREATE TABLE t (id int PRIMARY KEY, n int UNIQUE, pad text, up int REFERENCES t)");
            run(session, "CREATE INDEX ON t (up)");
            run(
                    session,
                    "INSERT INTO t SELECT i, -i, repeat(md5(i::text), 32), 1 FROM generate_series(1, " + all + ") i");

            run(session, "BEGIN", "UPDATE t SET pad = upper(pad), n = id");
            assertThat(value(session, "SELECT count(*) FROM t WHERE n > 0")).isEqualTo(all);
            run(session, "ROLLBACK", "BEGIN", "DELETE FROM t", "ROLLBACK");
            assertThat(value(session, "SELECT count(*) FROM t WHERE n < 0 AND pad = lower(pad)"))
                    .isEqualTo(all);

            assertThat(value(session, "SELECT max(r) FROM (SELECT rank() OVER (ORDER BY pad) AS r FROM t) s"))
                    .isEqualTo(all);

            try (Result changed = session.execute("UPDATE t SET pad = upper(pad) RETURNING pad")) {
                assertThat(changed.count()).isEqualTo(ROWS);
            }
            run(session, "DELETE FROM t");
            assertThat(value(session, "SELECT count(*) FROM t")).isEqualTo("0");
        }
    }
}
