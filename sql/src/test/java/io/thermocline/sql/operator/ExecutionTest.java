package io.thermocline.sql.operator;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Parameter;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.function.Body;
import io.thermocline.sql.function.Routine;
import io.thermocline.sql.operator.Rows.Row;
import io.thermocline.sql.spill.SpillRig;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.Volatility;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ExecutionTest extends PlanTesting {
    private List<String> analyze(Plan plan, SpillRig rig, Txn transaction) {
        FakeSession session = new FakeSession(rig.spill);
        session.transaction = transaction;
        Execution execution = new Execution(program(plan), session.context, true);
        execution.open(new Object[0]);
        while (execution.next()) {
            assertThat(execution.slots).isNotEmpty();
        }
        execution.close();
        assertThat(PlanText.explain(execution, false, true).getFirst())
                .containsPattern("\\(actual time=\\d+\\.\\d{3}\\.\\.\\d+\\.\\d{3} rows=");
        return PlanText.explain(execution, false, false);
    }

    @Test
    void aPlanIsLaidOutAsInPostgres() {
        Rows left = rows(0, 1);
        Rows right = rows(0, 1);
        Plan scan = new CommonTableScan(new CommonTable(0, "t", new Branch(right, List.of()), List.of()), List.of());
        Plan filter = new Filter(left, operate(left.key, ">", constant(1)));
        Plan join = new HashJoin(
                JoinKind.LEFT,
                new Project(filter, List.of()),
                new NestedLoop(JoinKind.ANTI, scan, scan, Constant.TRUE, List.of()),
                List.of(left.key),
                List.of(right.key),
                Constant.TRUE,
                left.slots,
                right.slots);
        Plan sort = new Sort(join, List.of(new SortKey(left.text, true, true)), left.slots, null);
        List<Subplan> subqueries =
                Arrays.asList(null, new Subplan(left, left.slots, List.of(), Constant.TRUE, List.of()));

        assertThat(PlanText.explain(
                        new Execution(
                                new Program(sort, subqueries, 6, Map.of(sort, 41.7, filter, 0.2)),
                                new FakeSession(SpillRig.ample().spill).context,
                                false),
                        true,
                        false))
                .isEqualTo("""
                    Sort  (rows=42)
                      Sort Key: s2 DESC
                      ->  Hash Left Join
                            Hash Cond: (s0 = s3)
                            ->  Rows  (rows=1)
                                  Filter: (s0 > 1)
                            ->  Nested Loop Anti Join
                                  ->  CTE Scan on t
                                        CTE t
                                          ->  Rows
                                  ->  CTE Scan on t
                      SubPlan 2
                        ->  Rows
                    """.lines().toList());
    }

    @Test
    void analysisShowsRowsLoopsReadsAndSpilling() {
        SimulatedDisk disk = new SimulatedDisk();
        Platform platform = new Platform(
                disk, path -> SimulatedControlStore.open(disk, path), new ManualScheduler(), () -> Instant.EPOCH, 1);
        try (Storage storage = new Storage(Path.of("/db"), platform, Budget.of(Budget.MIN_BYTES), Sizes.GIB)) {
            Txn transaction = storage.transactions()
                    .begin(new TransactionSettings(IsolationLevel.READ_COMMITTED, false, Duration.ZERO));
            byte[] key = {9};
            transaction.put(storage.catalogStore(), key, key);
            Rows outer = rows(LongStream.range(0, 1000)
                    .mapToObj(n -> new Row(n, n, "some text"))
                    .toList());
            Routine read = new Routine("read", List.of(), SqlType.BYTEA, Volatility.VOLATILE, false, (Body.General)
                    (_, _) -> transaction.get(storage.catalogStore(), key));
            Plan reading = new ValuesScan(
                    List.of(slot(SqlType.BYTEA)),
                    List.of(List.of(new io.thermocline.sql.expression.Call(read, List.of()))));
            Plan join = new NestedLoop(
                    JoinKind.INNER,
                    new Filter(outer, operate(outer.key, "<", constant(900))),
                    reading,
                    Constant.TRUE,
                    List.of());
            Plan sort = new Sort(join, List.of(SortKey.ascending(outer.value)), outer.slots, null);
            Plan plan = new Append(
                    List.of(
                            new Branch(sort, List.of()),
                            new Branch(new OneTimeFilter(rows(1, 1), Constant.FALSE), List.of())),
                    List.of());

            assertThat(String.join("\n", analyze(plan, SpillRig.cramped(), transaction))
                            .replaceAll("\\d+kB", "NkB"))
                    .isEqualTo("""
                        Append (actual rows=900 loops=1)
                          ->  Sort (actual rows=900 loops=1)
                                Sort Key: s1
                                Memory: NkB  Disk: NkB
                                ->  Nested Loop (actual rows=900 loops=1)
                                      ->  Rows (actual rows=900 loops=1)
                                            Filter: (s0 < 900)
                                            Rows Removed by Filter: 100
                                      ->  Result (actual rows=1 loops=900)
                                            Reads: hot=900 cold=0
                          ->  Result (actual rows=0 loops=1)
                                One-Time Filter: false
                                ->  Rows (never executed)\
                        """);
            transaction.commit();
        }
    }

    @Test
    void aRunOfASimplePlanAllocatesNothing() {
        Slot in = slot(SqlType.BIGINT);
        Plan values = new ValuesScan(List.of(in), List.of(List.of(new Parameter(0, SqlType.BIGINT))));
        Plan plan = new Limit(
                new Project(
                        new Filter(values, operate(in, "=", constant(7))),
                        List.of(new Assignment(slot(SqlType.BIGINT), in))),
                null,
                constant(1),
                List.of());
        Execution execution = new Execution(program(plan), new FakeSession(SpillRig.ample().spill).context, false);
        Object[] parameters = {7L};
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int runs = 20_000;
        int rows = 0;
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < runs; i++) {
            execution.open(parameters);
            rows += execution.next() ? 1 : 0;
            execution.close();
        }

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(8L * runs);
        assertThat(rows).isEqualTo(runs);
    }
}
