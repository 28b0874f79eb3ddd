package io.thermocline.sql.operator;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.operator.Rows.Row;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JoinTest extends PlanTesting {
    private static final Row NULLS = new Row(null, null, null);

    private static boolean sameKey(Row left, Row right) {
        return left.key() != null && left.key().equals(right.key());
    }

    private static boolean lessValue(Row left, Row right) {
        return left.value() != null && right.value() != null && left.value() < right.value();
    }

    private static Stream<List<Object>> model(JoinKind kind, Rows left, Rows right, BiPredicate<Row, Row> on) {
        Stream<List<Object>> rows = left.stream().flatMap(l -> {
            List<Row> matches = right.stream().filter(r -> on.test(l, r)).toList();
            if (kind == JoinKind.SEMI || kind == JoinKind.ANTI) {
                return Stream.of(l.columns()).filter(_ -> matches.isEmpty() == (kind == JoinKind.ANTI));
            }
            return (matches.isEmpty() && kind != JoinKind.INNER ? Stream.of(NULLS) : matches.stream())
                    .map(r -> concat(l.columns(), r.columns()));
        });
        return kind != JoinKind.FULL
                ? rows
                : Stream.concat(
                        rows,
                        right.stream()
                                .filter(r -> left.stream().noneMatch(l -> on.test(l, r)))
                                .map(r -> concat(NULLS.columns(), r.columns())));
    }

    private static List<Slot> outputs(JoinKind kind, Rows left, Rows right) {
        return kind == JoinKind.SEMI || kind == JoinKind.ANTI ? left.slots : concat(left.slots, right.slots);
    }

    private static Plan hashJoin(JoinKind kind, Rows left, Rows right) {
        return new HashJoin(
                kind,
                left,
                right,
                List.of(left.key),
                List.of(right.key),
                operate(left.value, "<", right.value),
                left.slots,
                right.slots);
    }

    @ParameterizedTest
    @EnumSource(JoinKind.class)
    void aHashJoinAgreesWithLoopsWhateverTheSkew(JoinKind kind) {
        int[][] shapes = {{0, 0, 1}, {0, 9, 3}, {9, 0, 3}, {20, 20, 9}, {0, 300, 99}, {600, 1500, 1200}, {25, 400, 2}};
        for (int[] shape : shapes) {
            Rows left = rows(shape[0], shape[2]);
            Rows right = rows(shape[1], shape[2]);
            checkInAnyOrder(
                    hashJoin(kind, left, right),
                    outputs(kind, left, right),
                    model(kind, left, right, (l, r) -> sameKey(l, r) && lessValue(l, r)));
        }
        assertThat(spilled).isTrue();
    }

    @ParameterizedTest
    @EnumSource(JoinKind.class)
    void aHashJoinWithoutKeysTriesEveryPair(JoinKind kind) {
        Rows left = rows(40, 500);
        Rows right = rows(300, 500);
        Plan plan = new HashJoin(
                kind, left, right, List.of(), List.of(), operate(left.key, "=", right.key), left.slots, right.slots);

        checkInAnyOrder(plan, outputs(kind, left, right), model(kind, left, right, JoinTest::sameKey));
    }

    @Test
    void aHashJoinWithOneEmptySideLeavesTheOtherUnread() {
        Rows none = rows(0, 1);
        Rows some = rows(9, 3);

        assertThat(run(hashJoin(JoinKind.LEFT, none, some), none.slots)).isEmpty();
        assertThat(some.openings).isZero();
        assertThat(run(hashJoin(JoinKind.INNER, some, none), none.slots)).isEmpty();
        assertThat(some.rowsRead).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource(value = JoinKind.class, names = "FULL", mode = EnumSource.Mode.EXCLUDE)
    void aNestedLoopGivesTheSameRowsOverEveryKindOfInnerSide(JoinKind kind) {
        for (int count : new int[] {0, 5, 400}) {
            Rows left = rows(30, 1 + count / 3);
            Rows right = rows(count, 1 + count / 3);
            Expr sameKey = operate(left.key, "=", right.key);
            for (Plan inner : List.of(
                    new Filter(right, sameKey),
                    new Filter(new Materialize(right, right.slots, List.of()), sameKey),
                    new Materialize(new Filter(right, sameKey), right.slots, List.of(left.key)),
                    new HashLookup(right, List.of(right.key), List.of(left.key), right.slots, List.of()))) {
                checkInOrder(
                        new NestedLoop(kind, left, inner, operate(left.value, "<", right.value), right.slots),
                        outputs(kind, left, right),
                        model(kind, left, right, (l, r) -> sameKey(l, r) && lessValue(l, r)));
            }
        }
        assertThat(spilled).isTrue();
    }

    @Test
    void aLookupStartsAnewWhenWhatItDependsOnChanges() {
        Rows left = rows(randomRows(60, 5).stream()
                .sorted(Comparator.comparing(Row::value, NULLS_LAST))
                .toList());
        Rows right = rows(100, 5);
        Plan inner = new HashLookup(
                new Filter(right, operate(left.value, "<", right.value)),
                List.of(right.key),
                List.of(left.key),
                right.slots,
                List.of(left.value));

        checkInOrder(
                new NestedLoop(JoinKind.INNER, left, inner, Constant.TRUE, right.slots),
                concat(left.slots, right.slots),
                model(JoinKind.INNER, left, right, (l, r) -> sameKey(l, r) && lessValue(l, r)));
    }

    @Test
    void cachesSpareTheirInputs() {
        Rows left = rows(50, 5);
        Rows kept = rows(50, 5);
        Rows hashed = rows(50, 5);
        run(
                new NestedLoop(
                        JoinKind.SEMI, left, new Materialize(kept, kept.slots, List.of()), Constant.TRUE, List.of()),
                left.slots);
        run(
                new NestedLoop(
                        JoinKind.INNER,
                        left,
                        new HashLookup(hashed, List.of(hashed.key), List.of(left.key), hashed.slots, List.of()),
                        Constant.TRUE,
                        List.of()),
                left.slots);

        assertThat(kept.rowsRead).isEqualTo(1);
        assertThat(hashed.openings).isEqualTo(2);
    }
}
