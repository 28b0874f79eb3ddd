package io.thermocline.sql.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Inserts into a table whose index has left memory. */
class ColdIndexTest extends TwoSessions {
    private static final int ROWS = 12_000;

    @BeforeEach
    void fill() {
        Sql.run(
                one,
                "ALTER SYSTEM SET memory = '8MB'",
                "CREATE TABLE t (id int PRIMARY KEY, label text)",
                "CREATE INDEX ON t (label)");
        insert(1, ROWS);
    }

    private void insert(int from, int to) {
        Sql.run(
                one,
                "INSERT INTO t SELECT n, repeat(md5(n::text), 20) FROM generate_series(" + from + ", " + to + ") n");
    }

    private static String countLabelled(Session session, int id) {
        return Sql.value(session, "SELECT count(*) FROM t WHERE label = repeat(md5('" + id + "'), 20)");
    }

    @Test
    void theEntryOfANewRowIsWrittenWithoutLookingOnDisk() {
        long before = misses();
        insert(ROWS + 1, ROWS + 200);
        assertThat(misses() - before).isLessThan(40);
        assertThat(countLabelled(one, ROWS + 7)).isEqualTo("1");
    }

    private long misses() {
        return Long.parseLong(Sql.value(one, "SELECT sum(misses) FROM sys.indexes"));
    }

    @Test
    void anOldSnapshotStillFindsARowWhoseKeyHasBeenUsedAgain() {
        Sql.run(two, "BEGIN ISOLATION LEVEL REPEATABLE READ", "SELECT 1 FROM t WHERE id = 1");
        Sql.run(one, "DELETE FROM t WHERE id <= 50");
        insert(ROWS + 1, 2 * ROWS); // Which demotes the deleted entries.
        insert(1, 50);
        for (int id = 1; id <= 50; id++) {
            assertThat(countLabelled(two, id)).isEqualTo("1");
            assertThat(countLabelled(one, id)).isEqualTo("1");
        }
    }
}
