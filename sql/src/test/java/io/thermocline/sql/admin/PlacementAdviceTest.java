package io.thermocline.sql.admin;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import org.junit.jupiter.api.Test;

class PlacementAdviceTest extends OnDisk {
    private static final String ADVICE =
            "SELECT table_name, partition_name, tablespace_name, suggested_tablespace FROM sys.placement_advice";

    private void readEvery(int step, int below) {
        for (int id = 1; id < below; id += step) {
            run("SELECT body FROM t WHERE id = " + id);
        }
    }

    @Test
    void anUnreadMemoryPartitionIsSentAwayOnceOthersAreRead() {
        run("""
            CREATE MEMORY TABLESPACE fast; CREATE SCHEMA "a b";
            CREATE TABLE t (id int PRIMARY KEY, body text) PARTITION BY RANGE (id) (PARTITION busy VALUES LESS THAN (500),
              PARTITION "order" VALUES LESS THAN (1000), PARTITION empty VALUES DEFAULT) TABLESPACE fast;
            CREATE TABLE "a b"."x"" y" (id int, body text) TABLESPACE fast;
            """ + fill("t", 1, 999) + ";" + fill("\"a b\".\"x\"\" y\"", 1, 10));
        assertThat(rows(ADVICE)).isEmpty();
        readEvery(2, 500);
        assertThat(rows("SELECT sum(row_count) FROM sys.partitions"))
                .as("looking heats nothing")
                .containsExactly("1009");
        assertThat(rows(ADVICE)).containsExactly("x\" y|NULL|fast|main", "t|order|fast|main");
        rows("SELECT statement FROM sys.placement_advice").forEach(this::run);
        assertThat(rows(ADVICE)).isEmpty();
        assertThat(rows("SELECT partition_name FROM sys.partitions WHERE tablespace_name = 'fast'"))
                .containsExactly("busy", "empty");
    }

    @Test
    void aDiskPartitionWithMostMissesIsSentWhereThereIsRoomAndNotStraightBack() {
        run("""
            CREATE DISK TABLESPACE slow; CREATE MEMORY TABLESPACE fast MAXSIZE 64K;
            CREATE TABLE t (id int PRIMARY KEY, body text) PARTITION BY RANGE (id)
              (PARTITION missed VALUES LESS THAN (5000), PARTITION quiet VALUES DEFAULT) TABLESPACE slow;
            """ + fill("t", 1, 6000));
        close();
        open();
        readEvery(25, 5200);
        assertThat(rows(ADVICE)).containsExactly("t|missed|slow|main");
        run("ALTER TABLESPACE fast MAXSIZE UNLIMITED");
        assertThat(rows(ADVICE)).containsExactly("t|missed|slow|fast");
        assertThat(Sql.value(session, "SELECT reason FROM sys.placement_advice"))
                .startsWith("it had 200 of the 208 recent misses");
        run(Sql.value(session, "SELECT statement FROM sys.placement_advice")
                + "; SELECT count(*) FROM t PARTITION (quiet)");
        assertThat(rows(ADVICE)).isEmpty();
    }
}
