package io.thermocline.sql.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.operator.Rows.Row;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommonTableTest extends PlanTesting {
    private final Slot previous = slot(SqlType.BIGINT);
    private final Slot found = slot(SqlType.BIGINT);
    private final Plan workTable = new WorkTableScan(0, List.of(previous));

    private Plan recursion(Plan step, Expr next, boolean all) {
        Branch seed = new Branch(new ValuesScan(List.of(), List.of(List.of())), List.of(constant(1)));
        return new RecursiveUnion(0, seed, new Branch(step, List.of(next)), all, List.of(found));
    }

    private static Stream<List<Object>> upTo(long last) {
        return LongStream.rangeClosed(1, last).mapToObj(n -> row(n));
    }

    private Plan twiceEach(Plan plan, Slot bit) {
        return new NestedLoop(
                JoinKind.INNER,
                plan,
                new ValuesScan(List.of(bit), List.of(List.of(constant(0)), List.of(constant(1)))),
                Constant.TRUE,
                List.of());
    }

    @Test
    void aLimitEndsAnEndlessRecursion() {
        Plan endless = recursion(workTable, operate(previous, "+", constant(1)), true);
        Slot out = slot(SqlType.BIGINT);
        Plan scan = new CommonTableScan(
                new CommonTable(0, "t", new Branch(endless, List.of(found)), List.of()), List.of(out));

        checkInOrder(new Limit(scan, null, constant(100), List.of()), List.of(out), upTo(100));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRecursionGoesBreadthFirst(boolean all) {
        Slot bit = slot(SqlType.BIGINT);
        Expr child = operate(operate(previous, "*", constant(2)), "+", bit);

        checkInOrder(
                recursion(new Filter(twiceEach(workTable, bit), operate(child, "<=", constant(5000))), child, all),
                List.of(found),
                upTo(5000));
        assertThat(spilled).isTrue();
    }

    @Test
    void aRecursionWithoutAllEndsOnACycle() {
        Slot bit = slot(SqlType.BIGINT);
        Expr child = operate(operate(operate(previous, "*", constant(2)), "+", bit), "%", constant(3001));

        checkInAnyOrder(
                recursion(twiceEach(workTable, bit), child, false),
                List.of(found),
                Stream.concat(Stream.of(row(0L)), upTo(3000)));
    }

    @Test
    void aCacheOverTheWorkTableIsDroppedAtEachStep() {
        Plan step = new Filter(
                new Materialize(workTable, List.of(previous), List.of()), operate(previous, "<", constant(9)));

        checkInOrder(
                new Limit(recursion(step, operate(previous, "+", constant(1)), true), null, constant(20), List.of()),
                List.of(found),
                upTo(9));
    }

    @Test
    void interleavedScansShareOneRun() {
        Rows in = rows(150, 100);
        CommonTable table = new CommonTable(0, "t", new Branch(in, List.of(in.key, in.text)), List.of());
        List<Slot> left = List.of(slot(SqlType.BIGINT), slot(SqlType.TEXT));
        List<Slot> right = List.of(slot(SqlType.BIGINT), slot(SqlType.TEXT));
        Plan plan = new NestedLoop(
                JoinKind.SEMI,
                new CommonTableScan(table, left),
                new CommonTableScan(table, right),
                operate(left.getFirst(), "<", right.getFirst()),
                List.of());
        long greatest = in.stream()
                .map(Row::key)
                .filter(Objects::nonNull)
                .max(NULLS_LAST)
                .orElseThrow();
        run(plan, left);

        assertThat(in.openings).isEqualTo(1);
        checkInOrder(
                plan,
                left,
                in.stream().filter(r -> r.key() != null && r.key() < greatest).map(r -> row(r.key(), r.text())));
    }

    @Test
    void aCommonTableFollowsTheOuterValuesThatItReads() {
        Rows outer = rows(20, 3);
        Branch body = new Branch(new ValuesScan(List.of(), List.of(List.of())), List.of(outer.key));
        Plan scan = new CommonTableScan(new CommonTable(0, "t", body, List.of(outer.key)), List.of(found));

        checkInOrder(
                new NestedLoop(JoinKind.INNER, outer, scan, Constant.TRUE, List.of()),
                List.of(found),
                outer.stream().map(r -> row(r.key())));
    }

    @Test
    void changesRunOnceAndToTheirEndsWhetherReadOrNot() {
        Rows read = rows(10, 5);
        Rows unread = rows(10, 5);
        CommonTable first = new CommonTable(0, "a", new Branch(read, List.of(read.key)), List.of());
        CommonTable second = new CommonTable(1, "b", new Branch(unread, List.of()), List.of());
        Plan plan = new WithChanges(
                List.of(first, second),
                new Limit(new CommonTableScan(first, List.of(found)), null, constant(1), List.of()));

        assertThat(run(plan, List.of(found)))
                .containsExactly(row(read.list.getFirst().key()));
        assertThat(List.of(read.rowsRead, unread.rowsRead)).containsExactly(10, 10);
    }
}
