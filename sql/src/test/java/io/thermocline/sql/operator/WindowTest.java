package io.thermocline.sql.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SqlState;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.expression.WindowCall;
import io.thermocline.sql.expression.WindowCall.Bound;
import io.thermocline.sql.expression.WindowCall.Extent;
import io.thermocline.sql.expression.WindowCall.Kind;
import io.thermocline.sql.function.Accumulator;
import io.thermocline.sql.function.Aggregate;
import io.thermocline.sql.function.Aggregates;
import io.thermocline.sql.operator.Rows.Row;
import io.thermocline.sql.syntax.WindowClause.Edge;
import io.thermocline.sql.syntax.WindowClause.Exclusion;
import io.thermocline.sql.syntax.WindowClause.Unit;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.SqlType;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Windows are partitioned by the key and ordered by the value. */
class WindowTest extends PlanTesting {
    private static final Extent RUNNING =
            new Extent(Unit.RANGE, edge(Edge.UNBOUNDED_PRECEDING), edge(Edge.CURRENT_ROW), Exclusion.NO_OTHERS);

    private boolean descending;
    private boolean nullsFirst;

    private static Bound edge(Edge edge) {
        return new Bound(edge, null, null, null);
    }

    private Comparator<Long> order() {
        Comparator<Long> order = descending ? Comparator.reverseOrder() : Comparator.naturalOrder();
        return nullsFirst ? Comparator.nullsFirst(order) : Comparator.nullsLast(order);
    }

    private Rows sortedRows(int count, int partitions) {
        return rows(randomRows(count, partitions).stream()
                .sorted(Comparator.comparing(Row::key, NULLS_LAST).thenComparing(Row::value, order()))
                .toList());
    }

    private Window window(Rows in, List<WindowCall> calls) {
        return new Window(in, List.of(in.key), List.of(new SortKey(in.value, descending, nullsFirst)), calls, in.slots);
    }

    private WindowCall function(Kind kind, Extent extent, Expr... arguments) {
        return new WindowCall(slot(SqlType.UNKNOWN), kind, null, List.of(arguments), Constant.TRUE, extent);
    }

    private WindowCall aggregate(String name, Extent extent, Expr filter, Expr... arguments) {
        Aggregate aggregate = Aggregates.resolve(name, Packer.types(List.of(arguments)));
        return new WindowCall(slot(aggregate.result()), Kind.AGGREGATE, aggregate, List.of(arguments), filter, extent);
    }

    private static List<Slot> outputs(Rows in, List<WindowCall> calls) {
        return concat(in.slots, calls.stream().map(WindowCall::slot).toList());
    }

    private static Stream<List<Object>> model(Rows in, BiFunction<List<Row>, Integer, List<Object>> results) {
        return in.stream().map(Row::key).distinct().flatMap(key -> {
            List<Row> partition =
                    in.stream().filter(r -> Objects.equals(r.key(), key)).toList();
            return IntStream.range(0, partition.size())
                    .mapToObj(i -> concat(partition.get(i).columns(), results.apply(partition, i)));
        });
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "30, 9", "400, 1"})
    void ranksAndNeighboursAgreeWithTheModel(int count, int partitions) {
        Rows in = sortedRows(count, partitions);
        List<WindowCall> calls = concat(
                Stream.of(Kind.ROW_NUMBER, Kind.RANK, Kind.DENSE_RANK, Kind.PERCENT_RANK, Kind.CUME_DIST)
                        .map(kind -> function(kind, RUNNING))
                        .toList(),
                List.of(
                        function(Kind.NTILE, RUNNING, constant(7)),
                        function(Kind.LAG, RUNNING, in.text),
                        function(Kind.LEAD, RUNNING, in.text, operate(in.value, "-", constant(5)), in.text)));

        checkInOrder(window(in, calls), outputs(in, calls), model(in, (rows, i) -> {
            Long value = rows.get(i).value();
            List<Long> before = rows.stream()
                    .map(Row::value)
                    .filter(v -> order().compare(v, value) < 0)
                    .toList();
            double through = (double) rows.stream()
                    .filter(r -> order().compare(r.value(), value) <= 0)
                    .count();
            long tile =
                    IntStream.range(0, rows.size()).map(n -> n % 7 + 1).sorted().toArray()[i];
            int ahead = value == null ? 0 : (int) (i + value - 5);
            return row(
                    i + 1L,
                    before.size() + 1L,
                    before.stream().distinct().count() + 1,
                    before.size() / Math.max(1.0, rows.size() - 1),
                    through / rows.size(),
                    tile,
                    i == 0 ? null : rows.get(i - 1).text(),
                    value == null
                            ? null
                            : rows.get(ahead >= 0 && ahead < rows.size() ? ahead : i)
                                    .text());
        }));
        assertThat(spilled).isEqualTo(count > 30);
    }

    private Bound bound(Rows in, Unit unit, Edge edge) {
        if (edge != Edge.PRECEDING && edge != Edge.FOLLOWING) {
            return edge(edge);
        }
        Constant offset = constant(random.nextInt(5));
        Expr reach = operate(in.value, (edge == Edge.PRECEDING) == descending ? "+" : "-", offset);
        return unit == Unit.RANGE ? new Bound(edge, offset, reach, in.value) : new Bound(edge, offset, null, null);
    }

    /** Where row {@code j} lies against a bound of row {@code i}. */
    private int side(List<Row> rows, int[] groups, Unit unit, Bound bound, int i, int j) {
        long offset = bound.offset() instanceof Constant(Long value, SqlType _) ? value : 0;
        long distance = bound.edge() == Edge.PRECEDING ? -offset : offset;
        Long value = rows.get(i).value();
        return switch (bound.edge()) {
            case UNBOUNDED_PRECEDING -> 1;
            case UNBOUNDED_FOLLOWING -> -1;
            default ->
                switch (unit) {
                    case ROWS -> Long.compare(j, i + distance);
                    case GROUPS -> Long.compare(groups[j], groups[i] + distance);
                    case RANGE ->
                        order().compare(
                                        rows.get(j).value(),
                                        value == null ? null : value + (descending ? -distance : distance));
                };
        };
    }

    private List<Row> frame(List<Row> rows, Extent extent, int i) {
        int[] groups = new int[rows.size()];
        for (int j = 1; j < groups.length; j++) {
            groups[j] = groups[j - 1]
                    + (Objects.equals(rows.get(j).value(), rows.get(j - 1).value()) ? 0 : 1);
        }
        return IntStream.range(0, rows.size())
                .filter(j -> side(rows, groups, extent.unit(), extent.start(), i, j) >= 0
                        && side(rows, groups, extent.unit(), extent.end(), i, j) <= 0)
                .filter(j -> switch (extent.exclusion()) {
                    case NO_OTHERS -> true;
                    case CURRENT_ROW -> j != i;
                    case GROUP -> groups[j] != groups[i];
                    case TIES -> j == i || groups[j] != groups[i];
                })
                .mapToObj(rows::get)
                .toList();
    }

    private List<WindowCall> frameCalls(Rows in, Extent extent) {
        return List.of(
                function(Kind.FIRST_VALUE, extent, in.text),
                function(Kind.LAST_VALUE, extent, in.text),
                function(Kind.NTH_VALUE, extent, in.text, constant(3)),
                aggregate("count", extent, Constant.TRUE, in.value),
                aggregate("min", extent, Constant.TRUE, in.text),
                aggregate("sum", extent, operate(in.value, "<>", constant(0)), operate(constant(1000), "/", in.value)));
    }

    private Stream<List<Object>> frameModel(Rows in, Extent extent) {
        return model(in, (rows, i) -> {
            List<Row> frame = frame(rows, extent, i);
            List<String> texts = frame.stream().map(Row::text).toList();
            List<Long> values =
                    frame.stream().map(Row::value).filter(Objects::nonNull).toList();
            return row(
                    texts.isEmpty() ? null : texts.getFirst(),
                    texts.isEmpty() ? null : texts.getLast(),
                    texts.size() < 3 ? null : texts.get(2),
                    (long) values.size(),
                    texts.stream().min(Comparator.naturalOrder()).orElse(null),
                    values.stream()
                            .filter(v -> v != 0)
                            .map(v -> BigDecimal.valueOf(1000 / v))
                            .reduce(BigDecimal::add)
                            .orElse(null));
        });
    }

    @ParameterizedTest
    @EnumSource(Unit.class)
    void everyFrameAgreesWithTheModel(Unit unit) {
        for (Edge start : EnumSet.range(Edge.UNBOUNDED_PRECEDING, Edge.FOLLOWING)) {
            for (Edge end : EnumSet.range(
                    start == Edge.UNBOUNDED_PRECEDING ? Edge.PRECEDING : start, Edge.UNBOUNDED_FOLLOWING)) {
                for (Exclusion exclusion : Exclusion.values()) {
                    descending = random.nextBoolean();
                    nullsFirst = random.nextBoolean();
                    Rows in = sortedRows(50, 2);
                    Extent extent = new Extent(unit, bound(in, unit, start), bound(in, unit, end), exclusion);
                    List<WindowCall> calls = frameCalls(in, extent);

                    assertThat(run(window(in, calls), outputs(in, calls)))
                            .as("%s", extent)
                            .isEqualTo(frameModel(in, extent).toList());
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Unit.class)
    void aFrameSlidesOverAPartitionThatSpilled(Unit unit) {
        Rows in = sortedRows(400, 1);
        Extent extent =
                new Extent(unit, bound(in, unit, Edge.PRECEDING), bound(in, unit, Edge.FOLLOWING), Exclusion.NO_OTHERS);
        List<WindowCall> calls = frameCalls(in, extent);

        checkInOrder(window(in, calls), outputs(in, calls), frameModel(in, extent));
        assertThat(spilled).isTrue();
    }

    @ParameterizedTest
    @EnumSource(value = Exclusion.class, names = "TIES", mode = EnumSource.Mode.EXCLUDE)
    void aRunningAggregateTakesInEachRowOnce(Exclusion exclusion) {
        Rows in = sortedRows(500, 1);
        AtomicLong additions = new AtomicLong();
        Aggregate counted = new Aggregate("counted", List.of(), SqlType.BIGINT, false, () -> new Accumulator() {
            @Override
            public void add(Object[] arguments, Environment e) {
                additions.incrementAndGet();
            }

            @Override
            public Object result() {
                return null;
            }
        });
        Extent extent = new Extent(Unit.ROWS, RUNNING.start(), RUNNING.end(), exclusion);
        run(
                window(
                        in,
                        List.of(new WindowCall(
                                slot(SqlType.BIGINT), Kind.AGGREGATE, counted, List.of(), Constant.TRUE, extent))),
                in.slots);

        assertThat(additions.get()).isBetween(400L, 500L);
    }

    @Test
    void aSlidingSumStaysExactThroughOverflow() {
        Rows in = rows(random.longs(200)
                .sorted()
                .mapToObj(value -> new Row(0L, value, ""))
                .toList());
        Extent extent =
                new Extent(Unit.ROWS, edge(Edge.CURRENT_ROW), edge(Edge.UNBOUNDED_FOLLOWING), Exclusion.NO_OTHERS);
        List<WindowCall> calls = List.of(aggregate("sum", extent, Constant.TRUE, in.value));

        checkInOrder(
                window(in, calls),
                outputs(in, calls),
                model(
                        in,
                        (rows, i) -> row(rows.stream()
                                .skip(i)
                                .map(r -> BigDecimal.valueOf(r.value()))
                                .reduce(BigDecimal.ZERO, BigDecimal::add))));
    }

    @Test
    void aWindowReadsOnlyAsFarAsItsFunctionsLook() {
        Rows in = sortedRows(500, 1);
        run(
                new Limit(window(in, List.of(function(Kind.LEAD, RUNNING, in.text))), null, constant(3), List.of()),
                in.slots);

        assertThat(in.rowsRead).isEqualTo(4);
    }

    @Test
    void badOffsetsAndCountsAreRefused() {
        Rows in = sortedRows(3, 1);
        BiFunction<Unit, Integer, WindowCall> from = (unit, offset) -> function(
                Kind.FIRST_VALUE,
                new Extent(
                        unit,
                        new Bound(Edge.PRECEDING, constant(offset), null, null),
                        RUNNING.end(),
                        Exclusion.NO_OTHERS),
                in.text);
        Map.of(
                        from.apply(Unit.ROWS, null), SqlState.NULL_NOT_ALLOWED,
                        from.apply(Unit.GROUPS, -1), SqlState.INVALID_FRAME_OFFSET,
                        from.apply(Unit.RANGE, -1), SqlState.INVALID_FRAME_OFFSET,
                        function(Kind.NTILE, RUNNING, constant(0)), SqlState.INVALID_NTILE_ARGUMENT,
                        function(Kind.NTH_VALUE, RUNNING, in.text, constant(0)), SqlState.INVALID_NTH_VALUE_ARGUMENT)
                .forEach((call, state) -> assertFails(window(in, List.of(call)), in.slots, state));
    }
}
