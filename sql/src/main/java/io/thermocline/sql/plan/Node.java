package io.thermocline.sql.plan;

import io.thermocline.sql.expression.AggregateCall;
import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.expression.WindowCall;
import io.thermocline.sql.operator.JoinKind;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.operator.ValuesScan;
import io.thermocline.sql.table.TableUse;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A step of a query as it was meant, before any choice of how to run it. */
public sealed interface Node {
    default List<Node> inputs() {
        return List.of();
    }

    /** All that it evaluates itself. */
    default List<Expr> expressions() {
        return List.of();
    }

    /** The slots that it fills itself. */
    default List<Slot> outputs() {
        return List.of();
    }

    /** A node with one input. */
    sealed interface Unary extends Node {
        Node input();

        @Override
        default List<Node> inputs() {
            return List.of(input());
        }
    }

    record Scan(TableUse use) implements Node {
        @Override
        public List<Slot> outputs() {
            return use.slots();
        }
    }

    /** Rows that can be had in only one way. */
    record Leaf(Plan plan, List<Expr> expressions, List<Slot> outputs, double rows) implements Node {
        public static final Leaf ONE_ROW =
                new Leaf(new ValuesScan(List.of(), List.of(List.of())), List.of(), List.of(), 1);
    }

    record Filter(Node input, Expr condition) implements Unary {
        @Override
        public List<Expr> expressions() {
            return List.of(condition);
        }
    }

    record Project(Node input, List<Assignment> assignments) implements Unary {
        @Override
        public List<Expr> expressions() {
            return assignments.stream().map(Assignment::value).toList();
        }

        @Override
        public List<Slot> outputs() {
            return assignments.stream().map(Assignment::slot).toList();
        }
    }

    /** An inner, left or full join. The right side may read the slots of the left, unless the join is full. */
    record Join(JoinKind kind, Node left, Node right, Expr condition) implements Node {
        @Override
        public List<Node> inputs() {
            return List.of(left, right);
        }

        @Override
        public List<Expr> expressions() {
            return List.of(condition);
        }
    }

    record Group(Node input, List<Assignment> keys, List<Assignment> dependents, List<AggregateCall> calls)
            implements Unary {
        @Override
        public List<Expr> expressions() {
            return Stream.concat(
                            Stream.concat(keys.stream(), dependents.stream()).map(Assignment::value),
                            calls.stream().flatMap(call -> call.inputs().stream()))
                    .toList();
        }

        @Override
        public List<Slot> outputs() {
            return Stream.concat(
                            Stream.concat(keys.stream(), dependents.stream()).map(Assignment::slot),
                            calls.stream().map(AggregateCall::slot))
                    .toList();
        }
    }

    record Window(Node input, List<Expr> partition, List<SortKey> order, List<WindowCall> calls) implements Unary {
        @Override
        public List<Expr> expressions() {
            List<Expr> all = new ArrayList<>(partition);
            order.forEach(key -> all.add(key.value()));
            calls.forEach(call -> all.addAll(call.inputs()));
            return all;
        }

        @Override
        public List<Slot> outputs() {
            return calls.stream().map(WindowCall::slot).toList();
        }
    }

    /** The first row of each key. If {@code sorted}, equal keys arrive together. */
    record Distinct(Node input, List<Expr> keys, boolean sorted) implements Unary {
        @Override
        public List<Expr> expressions() {
            return keys;
        }
    }

    record Sort(Node input, List<SortKey> keys) implements Unary {
        @Override
        public List<Expr> expressions() {
            return keys.stream().map(SortKey::value).toList();
        }
    }

    record Limit(
            Node input, @Nullable Expr offset, @Nullable Expr count, List<SortKey> ties) implements Unary {
        @Override
        public List<Expr> expressions() {
            return Stream.concat(
                            Stream.concat(Stream.ofNullable(offset), Stream.ofNullable(count)),
                            ties.stream().map(SortKey::value))
                    .toList();
        }
    }

    /** A step that locks, changes or multiplies rows. Nothing moves across it, and it never runs twice for one result. */
    record Effect(Node input, List<Expr> expressions, List<Slot> outputs, Builder builder) implements Unary {
        @FunctionalInterface
        public interface Builder {
            Plan over(Plan input, BitSet needed);
        }
    }

    /** A node and the columns that it gives to a set operation or a common table. */
    record Arm(Node node, List<Expr> columns) {}

    /** A node that gathers the rows of several arms in slots of its own. */
    sealed interface Combination extends Node {
        List<Arm> arms();

        @Override
        default List<Node> inputs() {
            return arms().stream().map(Arm::node).toList();
        }

        @Override
        default List<Expr> expressions() {
            return arms().stream().flatMap(arm -> arm.columns().stream()).toList();
        }
    }

    /** {@code UNION ALL}. */
    record Union(List<Arm> arms, List<Slot> outputs) implements Combination {}

    /** {@code INTERSECT} or else {@code EXCEPT}, of two arms. */
    record Difference(boolean intersect, boolean all, List<Arm> arms, List<Slot> outputs) implements Combination {}

    /** A recursive union of two arms: the seed and the step. */
    record Recursion(int id, boolean all, List<Arm> arms, List<Slot> outputs) implements Combination {}

    record CommonScan(CommonQuery query, List<Slot> outputs) implements Node {
        @Override
        public List<Expr> expressions() {
            return List.copyOf(query.outer());
        }
    }
}
