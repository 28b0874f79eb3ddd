package io.thermocline.sql.plan;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.Subquery;
import io.thermocline.sql.operator.WorkTableScan;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Hands out the slots of one statement, and knows which of them each node fills and reads. */
public final class Slots {
    /** The most columns in all the tables, views and subqueries of one statement. */
    public static final int MAX_SLOTS = 200_000;

    /** Running takes a few stack frames for each level, and must not overflow while it holds a latch. */
    private static final int MAX_HEIGHT = 1_000;

    /**
     * What holds for a node together with all below it. The sets must not be changed.
     *
     * @param free the slots that it reads and does not fill
     * @param unrepeatable running it again may give other rows, or have an effect
     * @param height the most steps, operators and subqueries that are under way at once while it runs
     */
    record Facts(BitSet filled, BitSet free, boolean unrepeatable, boolean readsWorkTable, int height) {}

    private final Map<Integer, Integer> subqueryHeights = new HashMap<>();
    private final List<Slot> all = new ArrayList<>();
    private final IdentityHashMap<Node, Facts> facts = new IdentityHashMap<>();

    public Slot add(SqlType type, String name) {
        if (all.size() == MAX_SLOTS) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX,
                    "the statement's tables, views and subqueries have more than " + MAX_SLOTS + " columns in all");
        }
        all.add(new Slot(all.size(), type, name));
        return all.getLast();
    }

    public int count() {
        return all.size();
    }

    public boolean fills(Node node, int slot) {
        return facts(node).filled.get(slot);
    }

    /** The slots of enclosing queries that a node, or a column computed from it, reads. */
    public List<Slot> outerOf(Node node, List<? extends Expr> columns) {
        BitSet outer = Exprs.slots(columns);
        outer.andNot(facts(node).filled);
        outer.or(facts(node).free);
        return list(outer);
    }

    public void noteSubquery(int id, Node node) {
        subqueryHeights.put(id, facts(node).height);
    }

    public boolean isUnrepeatable(Node node) {
        return facts(node).unrepeatable;
    }

    List<Slot> list(BitSet indexes) {
        return indexes.stream().mapToObj(all::get).toList();
    }

    /** Those of {@code needed} that the node fills: what a step that stores its rows must keep. */
    List<Slot> carried(Node node, BitSet needed) {
        return list(intersection(facts(node).filled, needed));
    }

    Facts facts(Node node) {
        Facts known = facts.get(node);
        if (known == null) {
            known = gather(node);
            facts.put(node, known);
        }
        return known;
    }

    private Facts gather(Node node) {
        List<Expr> expressions = node.expressions();
        BitSet filled = Exprs.slots(node.outputs());
        BitSet free = Exprs.slots(expressions);
        boolean unrepeatable =
                node instanceof Node.Effect || expressions.stream().anyMatch(Exprs::isVolatile);
        boolean readsWorkTable = node instanceof Node.Leaf leaf && leaf.plan() instanceof WorkTableScan;
        int height = node instanceof Node.CommonScan scan ? scan.query().height() : heightOf(expressions);
        for (Node input : node.inputs()) {
            Facts below = facts(input);
            height = Math.max(height, below.height);
            filled.or(below.filled);
            free.or(below.free);
            unrepeatable |= below.unrepeatable;
            readsWorkTable |= below.readsWorkTable && !(node instanceof Node.Recursion);
        }
        free.andNot(filled);
        if (height >= MAX_HEIGHT) {
            throw new SqlException(
                    SqlState.STATEMENT_TOO_COMPLEX,
                    "with its views and common tables spelt out, the statement is more than " + MAX_HEIGHT
                            + " levels deep");
        }
        return new Facts(filled, free, unrepeatable, readsWorkTable, height + 1);
    }

    /** Refuses a node that is too deep, as working out its facts does. */
    void requireRunnable(Node node) {
        facts(node);
    }

    int heightOf(Node.Arm arm) {
        return Math.max(facts(arm.node()).height, heightOf(arm.columns()));
    }

    private int heightOf(List<Expr> values) {
        int height = 0;
        for (Expr value : values) {
            int inner = value instanceof Subquery subquery ? subqueryHeights.getOrDefault(subquery.id(), 0) : 0;
            height = Math.max(height, 1 + Math.max(inner, heightOf(value.operands())));
        }
        return height;
    }

    static BitSet intersection(BitSet one, BitSet other) {
        BitSet both = (BitSet) one.clone();
        both.and(other);
        return both;
    }

    static BitSet union(BitSet slots, Collection<? extends Expr> readers) {
        BitSet all = Exprs.slots(readers);
        all.or(slots);
        return all;
    }

    static boolean covers(BitSet whole, BitSet part) {
        for (int i = part.nextSetBit(0); i >= 0; i = part.nextSetBit(i + 1)) {
            if (!whole.get(i)) {
                return false;
            }
        }
        return true;
    }
}
