package io.thermocline.sql.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.Sizes;
import io.thermocline.sql.Sql;
import io.thermocline.sql.session.Session;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class MemorySettingTest extends OnDisk {
    @Test
    void theBudgetChangesUntilTheDatabaseCloses() {
        long pool = number("SELECT pool_bytes FROM sys.buffer_pool");
        long target = number("SELECT target_bytes FROM sys.tiering");
        long work = number("SELECT max_work_bytes FROM sys.buffer_pool");
        run("ALTER SYSTEM SET memory = '2G'");
        assertThat(rows("SHOW memory")).containsExactly("2G");
        assertThat(rows("SELECT setting, scope FROM sys.settings WHERE name = 'memory'"))
                .containsExactly("2G|SYSTEM");
        assertThat(number("SELECT pool_bytes FROM sys.buffer_pool")).isGreaterThan(60 * pool);
        assertThat(number("SELECT target_bytes FROM sys.tiering")).isGreaterThan(60 * target);
        assertThat(number("SELECT max_work_bytes FROM sys.buffer_pool")).isGreaterThan(4 * work);
        run("ALTER SYSTEM RESET memory");
        assertThat(number("SELECT pool_bytes FROM sys.buffer_pool")).isEqualTo(pool);
        run("ALTER SYSTEM SET memory TO 16777216");
        assertThat(rows("SELECT current_setting('memory')")).containsExactly("16M");
        close();
        open();
        assertThat(rows("SHOW memory")).containsExactly("32M");
    }

    @Test
    void whatIsNotABudgetIsRefused() {
        refused(
                "22023",
                "ALTER SYSTEM SET memory = 'lots'",
                "ALTER SYSTEM SET memory = '1M'",
                "ALTER SYSTEM SET memory = '5T'",
                "ALTER SYSTEM SET memory = -1");
        refused("42704", "ALTER SYSTEM SET memroy = '1G'");
        refused("55P02", "ALTER SYSTEM SET lock_timeout = 5", "SET memory = '1G'");
        refused("25001", "BEGIN; ALTER SYSTEM SET memory = '1G'");
        run("ROLLBACK; SET default_transaction_read_only = on");
        refused("25006", "ALTER SYSTEM SET memory = '1G'");
        assertThat(rows("SHOW memory")).containsExactly("32M");
    }

    @Test
    void memoryTablespacesGrowWithTheBudgetAndKeepItFromShrinking() {
        run("ALTER SYSTEM SET memory = '10M'; CREATE MEMORY TABLESPACE fast");
        run("CREATE TABLE t (id int PRIMARY KEY, body text) TABLESPACE fast");
        refused("53200", fill("t", 1, 40_000));
        run("ALTER SYSTEM SET memory = '24M';" + fill("t", 1, 40_000));
        refused("53200", "ALTER SYSTEM SET memory = '10M'");
        assertThat(rows("SHOW memory")).containsExactly("24M");
        assertThat(number("SELECT count(*) FROM t")).isEqualTo(40_000);
        run("DROP TABLE t; ALTER SYSTEM SET memory = '10M'");
    }

    @Test
    @Tag("full")
    void shrinkingUnderAWriterKeepsEveryRow() throws Exception {
        run("CREATE TABLE t (id int PRIMARY KEY, body text);" + fill("t", 1, 60_000));
        AtomicBoolean done = new AtomicBoolean();
        FutureTask<Integer> writer = new FutureTask<>(() -> {
            try (Session other = Sql.connect(database)) {
                int updates = 0;
                do {
                    Sql.run(other, "UPDATE t SET body = body || 'y' WHERE id = " + (1 + updates++ * 7919L % 60_000));
                } while (!done.get());
                return updates;
            }
        });
        Thread.ofPlatform().start(writer);
        try {
            run("ALTER SYSTEM SET memory = '8M'");
        } finally {
            done.set(true);
        }
        long updates = writer.get();
        assertThat(number("SELECT hot_bytes FROM sys.partitions")).isLessThan(8 * Sizes.MIB);
        assertThat(number("SELECT sum(length(body)) FROM t")).isEqualTo(200 * 60_000 + updates);
    }
}
