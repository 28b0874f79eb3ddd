package io.thermocline.sql.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SqlState;
import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.function.TableFunction;
import io.thermocline.sql.function.TableFunctions;
import io.thermocline.sql.operator.Rows.Row;
import io.thermocline.sql.type.SqlType;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The operators that gather nothing, and sorting. */
class StreamingTest extends PlanTesting {
    private static Stream<List<Object>> columns(Stream<Row> rows) {
        return rows.map(Row::columns);
    }

    @Test
    void projectionsSeeEarlierOnesAndFiltersDropUnknowns() {
        Rows in = rows(100, 10);
        Slot next = slot(SqlType.BIGINT);
        Slot square = slot(SqlType.BIGINT);
        Plan plan = new Project(
                new Filter(in, operate(in.key, ">", constant(4))),
                List.of(
                        new Assignment(next, operate(in.key, "+", constant(1))),
                        new Assignment(square, operate(next, "*", next))));

        checkInOrder(
                plan,
                List.of(square),
                in.stream().filter(r -> r.key() != null && r.key() > 4).map(r -> row((r.key() + 1) * (r.key() + 1))));
    }

    @Test
    void aFalseOneTimeFilterAndALimitOfZeroLeaveTheInputClosed() {
        Rows in = rows(5, 5);

        assertThat(run(new OneTimeFilter(in, Constant.FALSE), in.slots)).isEmpty();
        assertThat(run(new Limit(in, constant(2), constant(0), List.of()), in.slots))
                .isEmpty();
        assertThat(in.openings).isZero();
        checkInOrder(new OneTimeFilter(in, Constant.TRUE), in.slots, columns(in.stream()));
    }

    @Test
    void aLimitReadsNoMoreThanItNeeds() {
        Rows in = rows(20, 5);

        assertThat(run(new Limit(in, constant(3), constant(4), List.of()), in.slots))
                .isEqualTo(columns(in.stream().skip(3).limit(4)).toList());
        assertThat(in.rowsRead).isEqualTo(7);
        checkInOrder(new Limit(in, constant(null), constant(null), List.of()), in.slots, columns(in.stream()));
        checkInOrder(new Limit(in, constant(30), null, List.of()), in.slots, Stream.empty());
        assertFails(new Limit(in, null, constant(-1), List.of()), in.slots, SqlState.INVALID_LIMIT);
        assertFails(new Limit(in, constant(-1), null, List.of()), in.slots, SqlState.INVALID_OFFSET);
    }

    @Test
    void aLimitWithTiesGoesOnWhileTheKeyStays() {
        Rows in = rows(randomRows(30, 5).stream()
                .sorted(Comparator.comparing(Row::key, NULLS_LAST))
                .toList());
        for (int count = 1; count < 30; count += 3) {
            Long last = in.list.get(count).key();
            checkInOrder(
                    new Limit(in, constant(1), constant(count), List.of(SortKey.ascending(in.key))),
                    in.slots,
                    columns(in.stream().skip(1).filter(r -> NULLS_LAST.compare(r.key(), last) <= 0)));
        }
    }

    @Test
    void functionsRunSideBySideAndANullArgumentGivesNoRows() {
        TableFunction series = TableFunctions.resolve("generate_series", List.of(SqlType.BIGINT, SqlType.BIGINT));
        List<Slot> outputs =
                Stream.generate(() -> slot(SqlType.BIGINT)).limit(4).toList();
        Plan plan = new FunctionScan(
                List.of(
                        new FunctionScan.Source(series, List.of(constant(5), constant(5)), outputs.subList(0, 1)),
                        new FunctionScan.Source(series, List.of(constant(7), constant(8)), outputs.subList(1, 2)),
                        new FunctionScan.Source(series, List.of(constant(1), constant(null)), outputs.subList(2, 3))),
                outputs.getLast());

        checkInOrder(plan, outputs, Stream.of(row(5L, 7L, null, 1L), row(null, 8L, null, 2L)));
    }

    @Test
    void branchesAreAppendedInOrder() {
        List<Rows> parts = List.of(rows(3, 5), rows(0, 1), rows(4, 5));
        Slot out = slot(SqlType.TEXT);
        Plan plan = new Append(
                parts.stream().map(part -> new Branch(part, List.of(part.text))).toList(), List.of(out));

        checkInOrder(plan, List.of(out), parts.stream().flatMap(Rows::stream).map(r -> row(r.text())));
    }

    @Test
    void uniqueKeepsTheFirstOfEachRun() {
        Rows in = rows(100, 2);

        checkInOrder(
                new Unique(in, List.of(in.key)),
                in.slots,
                columns(IntStream.range(0, 100)
                        .filter(i -> i == 0
                                || !Objects.equals(
                                        in.list.get(i).key(), in.list.get(i - 1).key()))
                        .mapToObj(in.list::get)));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 2000})
    void aSortIsStableWithOrWithoutALimit(int count) {
        Rows in = rows(count, 30);
        List<SortKey> keys = List.of(new SortKey(in.key, true, false), new SortKey(in.value, false, true));
        List<Row> sorted = in.stream()
                .sorted(Comparator.comparing(Row::key, Comparator.nullsLast(Comparator.<Long>reverseOrder()))
                        .thenComparing(Row::value, Comparator.nullsFirst(Comparator.naturalOrder())))
                .toList();

        checkInOrder(new Sort(in, keys, in.slots, null), in.slots, columns(sorted.stream()));
        for (long top : new long[] {0, 3, 500, Long.MAX_VALUE}) {
            checkInOrder(
                    new Sort(in, keys, in.slots, new Limit.Bounds(constant(2), constant(top))),
                    in.slots,
                    columns(sorted.stream().limit(Math.min(top, count) + 2)));
        }
        assertThat(spilled).isEqualTo(count > 5);
    }

    @Test
    void aFailureInTheInputLeavesNothingBehind() {
        Rows in = rows(concat(Collections.nCopies(100_000, new Row(1L, 1L, "")), List.of(new Row(0L, 0L, ""))));

        assertFails(
                new Sort(in, List.of(SortKey.ascending(operate(in.value, "/", in.key))), in.slots, null),
                in.slots,
                SqlState.DIVISION_BY_ZERO);
    }
}
