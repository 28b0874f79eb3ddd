package io.thermocline.sql.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.expression.AggregateCall;
import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.function.Aggregate;
import io.thermocline.sql.function.Aggregates;
import io.thermocline.sql.operator.Rows.Row;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GroupingTest extends PlanTesting {
    private AggregateCall call(String name, boolean distinct, List<SortKey> order, Expr filter, Expr... arguments) {
        Aggregate aggregate = Aggregates.resolve(name, Packer.types(List.of(arguments)));
        return new AggregateCall(slot(aggregate.result()), aggregate, List.of(arguments), distinct, order, filter);
    }

    private AggregateCall call(String name, Expr... arguments) {
        return call(name, false, List.of(), Constant.TRUE, arguments);
    }

    private static Collection<List<Row>> groups(Rows in) {
        return in.stream()
                .collect(Collectors.groupingBy(
                        r -> Optional.ofNullable(r.key()), LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    private static Stream<Long> values(List<Row> group) {
        return group.stream().map(Row::value).filter(Objects::nonNull);
    }

    /** Checks the calls over rows in any order and in groups, with the key in the input's own slot. */
    private void checkGroups(
            int count,
            int keys,
            Function<Rows, List<AggregateCall>> callsOver,
            Function<List<Row>, List<Object>> model) {
        Rows mixed = rows(count, keys);
        for (boolean grouped : new boolean[] {false, true}) {
            Rows in =
                    grouped ? rows(groups(mixed).stream().flatMap(List::stream).toList()) : mixed;
            List<AggregateCall> calls = callsOver.apply(in);
            Slot doubled = slot(SqlType.BIGINT);
            Plan plan = new Aggregation(
                    in,
                    List.of(new Assignment(in.key, in.key)),
                    List.of(new Assignment(doubled, operate(in.key, "*", constant(2)))),
                    calls,
                    grouped);
            List<Slot> outputs = concat(
                    List.of(in.key, doubled),
                    calls.stream().map(AggregateCall::slot).toList());
            checkInAnyOrder(plan, outputs, groups(in).stream().map(group -> {
                Long key = group.getFirst().key();
                return concat(row(key, key == null ? null : 2 * key), model.apply(group));
            }));
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "20, 4", "2000, 2", "2000, 700"})
    void plainAggregatesAgreeWithTheModel(int count, int keys) {
        checkGroups(
                count,
                keys,
                in -> List.of(
                        call("count"),
                        call("count", in.value),
                        call("max", in.text),
                        call(
                                "min",
                                false,
                                List.of(),
                                operate(in.value, "<>", constant(0)),
                                operate(constant(100), "/", in.value))),
                group -> row(
                        (long) group.size(),
                        values(group).count(),
                        group.stream()
                                .map(Row::text)
                                .max(Comparator.naturalOrder())
                                .orElseThrow(),
                        values(group)
                                .filter(v -> v != 0)
                                .map(v -> 100 / v)
                                .min(NULLS_LAST)
                                .orElse(null)));
        assertThat(spilled).isEqualTo(keys > 4);
    }

    @ParameterizedTest
    @CsvSource({"20, 4", "2000, 2", "2000, 700"})
    void distinctAndOrderedAggregatesAgreeWithTheModel(int count, int keys) {
        checkGroups(
                count,
                keys,
                in -> List.of(
                        call("count", true, List.of(), Constant.TRUE, in.value),
                        call("array_agg", true, List.of(new SortKey(in.value, true, true)), Constant.TRUE, in.value),
                        call(
                                "string_agg",
                                false,
                                List.of(SortKey.ascending(in.value)),
                                Constant.TRUE,
                                in.text,
                                new Constant(",", SqlType.TEXT))),
                group -> row(
                        values(group).distinct().count(),
                        group.stream()
                                .map(Row::value)
                                .distinct()
                                .sorted(NULLS_LAST.reversed())
                                .toList(),
                        group.stream()
                                .sorted(Comparator.comparing(Row::value, NULLS_LAST))
                                .map(Row::text)
                                .collect(Collectors.joining(","))));
    }

    @Test
    void groupsThatGrowWithTheirRowsAreNotAllHeldAtOnce() {
        checkGroups(
                2000,
                5,
                in -> List.of(call("array_agg", in.text)),
                group -> row(group.stream().map(Row::text).toList()));

        assertThat(spilled).isTrue();
    }

    @Test
    void percentilesNeedOnlyTheRowsNextToThem() {
        Expr fractions = new Constant(List.of(0.0, 0.25, 0.5, 0.99, 1.0), SqlType.arrayOf(SqlType.DOUBLE));
        checkGroups(
                1000,
                40,
                in -> List.of(call(
                        "percentile_disc",
                        false,
                        List.of(SortKey.ascending(in.text)),
                        Constant.TRUE,
                        in.text,
                        fractions)),
                group -> {
                    List<String> sorted = group.stream().map(Row::text).sorted().toList();
                    return row(IntStream.of(0, 25, 50, 99, 100)
                            .mapToObj(percent ->
                                    sorted.get(Math.max(0, Math.ceilDiv(percent * sorted.size(), 100) - 1)))
                            .toList());
                });
    }

    @Test
    void withoutKeysThereIsExactlyOneRow() {
        for (Rows in : List.of(rows(0, 1), rows(1000, 5))) {
            List<AggregateCall> calls =
                    List.of(call("count", true, List.of(), Constant.TRUE, in.text), call("max", in.value));
            checkInOrder(
                    new Aggregation(in, List.of(), List.of(), calls, false),
                    calls.stream().map(AggregateCall::slot).toList(),
                    Stream.of(row(
                            (long) in.list.size(),
                            values(in.list).max(NULLS_LAST).orElse(null))));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20, 3000})
    void distinctKeepsTheFirstRowOfEachKey(int count) {
        Rows in = rows(count, 1 + count / 3);

        checkInAnyOrder(
                new Distinct(in, List.of(in.key), in.slots),
                in.slots,
                groups(in).stream().map(group -> group.getFirst().columns()));
        assertThat(spilled).isEqualTo(count > 20);
    }

    @Test
    void distinctStreams() {
        Rows in = rows(100, 50);
        run(new Limit(new Distinct(in, List.of(in.text), in.slots), null, constant(3), List.of()), in.slots);

        assertThat(in.rowsRead).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void setOperationsCountAsMultisetsDo(boolean intersect, boolean all) {
        for (int[] sizes : new int[][] {{0, 9}, {9, 0}, {1000, 600}}) {
            Rows left = rows(sizes[0], 20);
            Rows right = rows(sizes[1], 20);
            List<List<Object>> unmatched = new ArrayList<>(
                    right.stream().map(r -> row(r.key(), r.value())).toList());
            Stream<List<Object>> candidates = left.stream().map(r -> row(r.key(), r.value()));
            List<Slot> outputs = List.of(slot(SqlType.BIGINT), slot(SqlType.BIGINT));
            Plan plan = new SetOperation(
                    intersect,
                    all,
                    new Branch(left, List.of(left.key, left.value)),
                    new Branch(right, List.of(right.key, right.value)),
                    outputs);

            checkInAnyOrder(
                    plan,
                    outputs,
                    (all ? candidates : candidates.distinct()).filter(row -> unmatched.remove(row) == intersect));
        }
        assertThat(spilled).isTrue();
    }
}
