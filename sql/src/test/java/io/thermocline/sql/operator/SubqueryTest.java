package io.thermocline.sql.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SqlState;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.Subquery;
import io.thermocline.sql.operator.Rows.Row;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SubqueryTest extends PlanTesting {
    private Subquery subquery(Subquery.Kind kind, Plan plan, Slot output, List<Slot> outer, boolean isVolatile) {
        subplans.add(new Subplan(plan, List.of(output), List.of(), Constant.TRUE, List.of()));
        return new Subquery(subplans.size() - 1, kind, output.type(), List.of(), outer, isVolatile);
    }

    /** {@code (left) = ANY (SELECT right FROM plan)}. */
    private Subquery in(List<Slot> left, Plan plan, List<Slot> right, List<Slot> outer, boolean hashed) {
        List<Slot> operands = left.stream().map(slot -> slot(slot.type())).toList();
        List<Comparison> equalities = IntStream.range(0, left.size())
                .mapToObj(i -> Comparison.of(Comparison.Test.EQUAL, operands.get(i), right.get(i)))
                .toList();
        subplans.add(new Subplan(
                plan, right, operands, Junction.and(List.copyOf(equalities)), hashed ? equalities : List.of()));
        return new Subquery(subplans.size() - 1, Subquery.Kind.ANY, SqlType.BOOLEAN, List.copyOf(left), outer, false);
    }

    private static Boolean isIn(Row sought, Stream<Row> rows, int width) {
        Boolean result = false;
        for (Row row : rows.toList()) {
            boolean unknown = false;
            boolean differs = false;
            for (int i = 0; i < width; i++) {
                Object one = sought.columns().get(i);
                Object other = row.columns().get(i);
                unknown |= one == null || other == null;
                differs |= one != null && other != null && !one.equals(other);
            }
            if (!differs && !unknown) {
                return true;
            }
            result = differs ? result : null;
        }
        return result;
    }

    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "2, true", "2, false"})
    void anyIsThreeValued(int width, boolean hashed) {
        for (int count : new int[] {0, 3, 3000}) {
            for (boolean nulls : new boolean[] {true, false}) {
                Rows outer = rows(25, 2 + count);
                Rows inner = rows(randomRows(count, 2 + count).stream()
                        .filter(r -> nulls || !r.columns().contains(null))
                        .toList());
                Subquery in =
                        in(outer.slots.subList(0, width), inner, inner.slots.subList(0, width), List.of(), hashed);

                checkInOrder(outer, List.of(in), outer.stream().map(r -> row(isIn(r, inner.stream(), width))));
            }
        }
        assertThat(spilled).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCorrelatedAnyFollowsItsOuterValues(boolean hashed) {
        Rows outer = rows(randomRows(200, 30).stream()
                .map(r -> new Row(r.key(), (long) random.nextInt(2), r.text()))
                .toList());
        Rows inner = rows(200, 30);
        Subquery in = in(
                List.of(outer.key),
                new Filter(inner, operate(inner.value, "=", outer.value)),
                List.of(inner.key),
                List.of(outer.value),
                hashed);

        checkInOrder(
                outer,
                List.of(in),
                outer.stream()
                        .map(r ->
                                row(isIn(r, inner.stream().filter(i -> r.value().equals(i.value())), 1))));
    }

    @Test
    void correlatedSubqueriesAgreeWithTheModel() {
        Rows outer = rows(60, 8);
        Rows inner = rows(8, 8);
        Plan matches = new Filter(inner, operate(inner.key, "=", outer.key));
        List<Expr> outputs = List.of(
                subquery(Subquery.Kind.EXISTS, matches, inner.value, List.of(outer.key), false),
                subquery(Subquery.Kind.ARRAY, matches, inner.value, List.of(outer.key), false),
                subquery(
                        Subquery.Kind.SCALAR,
                        new Limit(matches, null, constant(1), List.of()),
                        inner.value,
                        List.of(outer.key),
                        false));

        checkInOrder(outer, outputs, outer.stream().map(r -> {
            List<Long> values = inner.stream()
                    .filter(i -> i.key() != null && i.key().equals(r.key()))
                    .map(Row::value)
                    .toList();
            return row(!values.isEmpty(), values, values.isEmpty() ? null : values.getFirst());
        }));
    }

    @Test
    void aScalarSubqueryMayNotHaveTwoRows() {
        Rows inner = rows(2, 2);

        assertFails(
                rows(1, 1),
                List.of(subquery(Subquery.Kind.SCALAR, inner, inner.key, List.of(), false)),
                SqlState.CARDINALITY_VIOLATION);
    }

    @Test
    void onlyAVolatileSubqueryIsRunForEachRow() {
        List<Rows> inner = List.of(rows(1, 2), rows(1, 2), rows(5, 2), rows(5, 2));
        Rows outer = rows(10, 2);
        run(
                outer,
                List.of(
                        subquery(Subquery.Kind.SCALAR, inner.get(0), inner.get(0).key, List.of(), true),
                        subquery(Subquery.Kind.SCALAR, inner.get(1), inner.get(1).key, List.of(), false),
                        in(List.of(outer.key), inner.get(2), List.of(inner.get(2).key), List.of(), true),
                        in(List.of(outer.key), inner.get(3), List.of(inner.get(3).key), List.of(), false)));

        assertThat(inner).extracting(rows -> rows.openings).containsExactly(10, 1, 1, 1);
    }
}
