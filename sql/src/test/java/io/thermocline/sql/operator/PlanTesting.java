package io.thermocline.sql.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.DiskException;
import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Call;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.function.Functions;
import io.thermocline.sql.operator.Rows.Row;
import io.thermocline.sql.spill.SpillRig;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds plans, and holds them to a model under every condition. */
abstract class PlanTesting {
    static final Comparator<Long> NULLS_LAST = Comparator.nullsLast(Comparator.naturalOrder());

    final Random random = new Random(1);
    final List<Subplan> subplans = new ArrayList<>();
    private final List<Rows> tables = new ArrayList<>();
    private int slotCount;
    /** Whether any plan that was checked has written a file. */
    boolean spilled;

    Slot slot(SqlType type) {
        return new Slot(slotCount, type, "s" + slotCount++);
    }

    Rows rows(List<Row> list) {
        tables.add(new Rows(list, slot(SqlType.BIGINT), slot(SqlType.BIGINT), slot(SqlType.TEXT)));
        return tables.getLast();
    }

    /** Rows with so many different keys, a few NULLs, and texts that tell them apart. */
    List<Row> randomRows(int count, int keys) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Row(number(keys), number(20), i + "-".repeat(random.nextInt(40))))
                .toList();
    }

    Rows rows(int count, int keys) {
        return rows(randomRows(count, keys));
    }

    private Long number(int bound) {
        return random.nextInt(12) == 0 ? null : (Long) (long) random.nextInt(bound);
    }

    static Constant constant(Number value) {
        return new Constant(value == null ? null : value.longValue(), SqlType.BIGINT);
    }

    static Expr operate(Expr left, String symbol, Expr right) {
        Comparison.Test test = Comparison.Test.of(symbol);
        return test != null
                ? Comparison.of(test, left, right)
                : new Call(Functions.operator(symbol, List.of(left.type(), right.type())), List.of(left, right));
    }

    static List<Object> row(Object... values) {
        return Arrays.asList(values);
    }

    static <T> List<T> concat(List<? extends T> first, List<? extends T> second) {
        return Stream.<T>concat(first.stream(), second.stream()).toList();
    }

    Program program(Plan plan) {
        return new Program(plan, subplans, slotCount, Map.of());
    }

    List<List<Object>> run(Plan plan, List<? extends Expr> outputs) {
        SpillRig rig = SpillRig.ample();
        return run(
                rig,
                new Execution(program(plan), new FakeSession(rig.spill).context, false),
                outputs,
                Integer.MAX_VALUE);
    }

    private List<List<Object>> run(SpillRig rig, Execution execution, List<? extends Expr> outputs, int limit) {
        List<List<Object>> found = new ArrayList<>();
        try {
            execution.open(new Object[0]);
            while (found.size() < limit && execution.next()) {
                found.add(row(execution.evalAll(outputs, new Object[outputs.size()])));
            }
            return found;
        } finally {
            execution.close();
            rig.assertNothingLeft();
            assertThat(tables).allMatch(table -> table.open == 0, "is closed");
            assertThat(execution.slots).containsOnlyNulls();
        }
    }

    void assertFails(Plan plan, List<? extends Expr> outputs, SqlState state) {
        assertThatThrownBy(() -> run(plan, outputs))
                .isInstanceOfSatisfying(
                        SqlException.class, e -> assertThat(e.state()).isEqualTo(state));
    }

    void checkInOrder(Plan plan, List<? extends Expr> outputs, Stream<List<Object>> model) {
        check(plan, outputs, model.toList(), rows -> rows);
    }

    void checkInAnyOrder(Plan plan, List<? extends Expr> outputs, Stream<List<Object>> model) {
        check(
                plan,
                outputs,
                model.toList(),
                rows -> rows.stream().collect(Collectors.groupingBy(row -> row, Collectors.counting())));
    }

    /** With ample memory, reopened after its first row; then cramped, again and again after each kind of bad end. */
    private void check(
            Plan plan,
            List<? extends Expr> outputs,
            List<List<Object>> model,
            Function<List<List<Object>>, Object> form) {
        Slot count = slot(SqlType.BIGINT);
        Plan counts = new ValuesScan(List.of(count), List.of(List.of(constant(1)), List.of(constant(null))));
        Plan reopened = new NestedLoop(
                JoinKind.INNER, counts, new Limit(plan, null, count, List.of()), Constant.TRUE, List.of());
        List<List<Object>> found = run(reopened, outputs);
        assertThat(form.apply(found.subList(Math.min(1, model.size()), found.size())))
                .isEqualTo(form.apply(model));

        SpillRig rig = SpillRig.cramped();
        FakeSession session = new FakeSession(rig.spill);
        Execution execution = new Execution(program(plan), session.context, false);
        assertThat(form.apply(run(rig, execution, outputs, Integer.MAX_VALUE))).isEqualTo(form.apply(model));
        long blocks = rig.blocksWritten();
        if (session.checks > 0) {
            session.failingCheck = session.checks + random.nextLong(session.checks);
            assertThatThrownBy(() -> run(rig, execution, outputs, Integer.MAX_VALUE))
                    .hasMessageContaining("canceling");
        }
        assertThat(run(rig, execution, outputs, model.size() / 3)).hasSize(model.size() / 3);
        if (blocks > 0) {
            spilled = true;
            rig.fillDiskAfter(random.nextLong(blocks));
            assertThatThrownBy(() -> run(rig, execution, outputs, Integer.MAX_VALUE))
                    .isInstanceOfSatisfying(
                            DiskException.class, e -> assertThat(e.state()).isEqualTo(SqlState.DISK_FULL));
            rig.fillDiskAfter(Long.MAX_VALUE);
        }
        assertThat(form.apply(run(rig, execution, outputs, Integer.MAX_VALUE))).isEqualTo(form.apply(model));
    }
}
