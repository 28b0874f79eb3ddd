package io.thermocline.sql.session;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.sql.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class ClockTest {
    private final AtomicReference<Instant> now = new AtomicReference<>(Instant.parse("2026-06-01T00:00:00Z"));
    private final ManualScheduler scheduler = new ManualScheduler();
    private final SimulatedDisk disk = new SimulatedDisk();

    @Test
    void afterTheClockJumpsBackCommitsKeepTheirOrderAndBackgroundWorkGoesOn() {
        SqlDatabase database = Sql.open(disk, now::get, scheduler);
        Session session = Sql.connect(database);
        run(
                session,
                "CREATE TABLE t (id int PRIMARY KEY, v int, at timestamptz)",
                "INSERT INTO t VALUES (1, 1, now())");
        scheduler.settle();
        long checkpoints = checkpoints(session);

        jump(Duration.ofDays(-365));
        run(session, "UPDATE t SET v = 2, at = now()");
        scheduler.settle();
        for (int minute = 1; minute <= 2; minute++) {
            jump(Duration.ofMinutes(1));
            run(session, "UPDATE t SET v = v + 1");
            scheduler.settle();
        }
        assertThat(checkpoints(session)).isGreaterThanOrEqualTo(checkpoints + 2);

        run(session, "UPDATE t SET v = 10 * v");
        jump(Duration.ofSeconds(-30));
        run(session, "UPDATE t SET v = v + 1");
        scheduler.settle();
        SimulatedDisk survivor = disk.afterPowerLoss(new Random(1));
        assertThat(Sql.stateOf(database::close)).isNotEqualTo("00000");
        try (SqlDatabase reopened = Sql.open(survivor, now::get)) {
            assertThat(value(Sql.connect(reopened), "SELECT v, at FROM t")).isEqualTo("41|2025-06-01 00:00:00+00");
        }
    }

    private void jump(Duration by) {
        now.updateAndGet(instant -> instant.plus(by));
    }

    private static long checkpoints(Session session) {
        return Long.parseLong(value(session, "SELECT completed FROM sys.checkpoints"));
    }
}
