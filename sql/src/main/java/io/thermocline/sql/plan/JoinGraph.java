package io.thermocline.sql.plan;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.operator.JoinKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A tree of filters, inner joins and left joins, taken apart into items that may be joined in many orders. */
final class JoinGraph {

    /**
     * One thing to join.
     *
     * @param optional it is the right side of a left join, whose conditions are {@code on}
     * @param after the items that must be joined before it
     */
    record Item(int number, Node node, Slots.Facts facts, boolean optional, List<Expr> on, BitSet after) {}

    /** A condition, and the items that it reads. */
    record Edge(Expr condition, BitSet items) {}

    final List<Item> items = new ArrayList<>();
    final List<Edge> edges = new ArrayList<>();

    /** Conditions that read no item, and so are tested once. */
    final List<Expr> gates = new ArrayList<>();

    /** Conditions that must be tested once for each row of the whole join. */
    final List<Expr> volatiles = new ArrayList<>();

    private final Slots slots;
    private final List<Expr> conditions = new ArrayList<>();

    JoinGraph(Slots slots, Node root, List<Expr> filters) {
        this.slots = slots;
        conditions.addAll(filters);
        takeApart(root);
        for (Item item : items) {
            item.after.or(itemsOf(Slots.union(item.facts.free(), item.on)));
            item.after.clear(item.number);
        }
        for (Expr condition : conditions) {
            BitSet read = itemsOf(Exprs.slots(condition));
            if (Exprs.isVolatile(condition)) {
                volatiles.add(condition);
            } else if (read.isEmpty()) {
                gates.add(condition);
            } else {
                edges.add(new Edge(condition, read));
            }
        }
    }

    private void takeApart(Node node) {
        if (node instanceof Node.Filter filter) {
            add(filter.condition());
            takeApart(filter.input());
        } else if (node instanceof Node.Join join && join.kind() != JoinKind.FULL) {
            if (join.kind() == JoinKind.INNER || dropsUnmatched(join.right())) {
                add(join.condition());
                takeApart(join.left());
                takeApart(join.right());
            } else {
                takeApart(join.left());
                addItem(join.right(), true, Junction.conjuncts(join.condition()));
            }
        } else {
            addItem(node, false, List.of());
        }
    }

    private void add(Expr condition) {
        for (Expr conjunct : Junction.conjuncts(condition)) {
            conditions.addAll(factored(conjunct));
        }
    }

    /** Turns {@code (a AND b) OR (a AND c)} into {@code a} and {@code b OR c}, so that {@code a} can drive a join. */
    private static List<Expr> factored(Expr condition) {
        if (!(condition instanceof Junction either) || Exprs.isVolatile(condition)) {
            return List.of(condition);
        }
        List<Expr> common = new ArrayList<>(Junction.conjuncts(either.operands().getFirst()));
        either.operands().forEach(alternative -> common.retainAll(Junction.conjuncts(alternative)));
        if (common.isEmpty()) {
            return List.of(condition);
        }
        Expr rest = Junction.or(either.operands().stream()
                .map(alternative -> Junction.and(Junction.conjuncts(alternative).stream()
                        .filter(part -> !common.contains(part))
                        .toList()))
                .toList());
        common.addAll(Junction.conjuncts(rest));
        return common;
    }

    /** Whether a condition above would drop the rows that a left join fills with NULLs. */
    private boolean dropsUnmatched(Node right) {
        BitSet filled = slots.facts(right).filled();
        return conditions.stream().anyMatch(condition -> Conditions.rejectsNulls(condition, filled));
    }

    private void addItem(Node node, boolean optional, List<Expr> on) {
        if (items.size() == Planner.MAX_JOINED_TABLES) {
            throw Planner.tooManyTables();
        }
        items.add(new Item(items.size(), node, slots.facts(node), optional, on, new BitSet()));
    }

    BitSet itemsOf(BitSet read) {
        BitSet found = new BitSet();
        for (Item item : items) {
            if (item.facts.filled().intersects(read)) {
                found.set(item.number);
            }
        }
        return found;
    }

    /** The conditions that an item must pass by itself. */
    List<Expr> own(Item item) {
        return item.optional
                ? item.on.stream().filter(condition -> isOwn(condition, item)).toList()
                : edges.stream()
                        .filter(edge -> edge.items.get(item.number) && edge.items.cardinality() == 1)
                        .map(Edge::condition)
                        .toList();
    }

    /** The conditions that decide which rows of an item match a row of those {@code joined} so far. */
    List<Expr> linking(Item item, BitSet joined) {
        return item.optional
                ? item.on.stream().filter(condition -> !isOwn(condition, item)).toList()
                : completedBy(item, joined, 2);
    }

    /** The conditions to test after an optional item has been joined. */
    List<Expr> following(Item item, BitSet joined) {
        return item.optional ? completedBy(item, joined, 1) : List.of();
    }

    private boolean isOwn(Expr condition, Item item) {
        return !Exprs.isVolatile(condition)
                && itemsOf(Exprs.slots(condition)).stream().allMatch(number -> number == item.number);
    }

    private List<Expr> completedBy(Item item, BitSet joined, int minItems) {
        List<Expr> completed = new ArrayList<>();
        for (Edge edge : edges) {
            if (edge.items.get(item.number)
                    && edge.items.cardinality() >= minItems
                    && edge.items.stream().allMatch(number -> number == item.number || joined.get(number))) {
                completed.add(edge.condition);
            }
        }
        return completed;
    }
}
