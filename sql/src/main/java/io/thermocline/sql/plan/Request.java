package io.thermocline.sql.plan;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.SortKey;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of a node.
 *
 * @param needed the slots that are read from its rows
 * @param filters the conditions that its rows must pass
 * @param order a wish: if the answer is not in this order, the asker sorts it
 * @param limit how many rows are likely to be read
 */
record Request(BitSet needed, List<Expr> filters, List<SortKey> order, double limit) {
    static final double ALL_ROWS = Double.MAX_VALUE;

    static Request of(BitSet needed) {
        return new Request(needed, List.of(), List.of(), ALL_ROWS);
    }

    Request needing(Collection<? extends Expr> readers) {
        return new Request(Slots.union(needed, readers), filters, order, limit);
    }

    Request filteredBy(List<Expr> conditions) {
        return new Request(needed, conditions, order, limit);
    }

    Request inOrder(List<SortKey> keys, double rows) {
        return new Request(needed, filters, keys, rows);
    }

    Request unordered() {
        return inOrder(List.of(), ALL_ROWS);
    }

    /** What the asker pays in the end if it gets this answer. */
    double price(Planned answer) {
        if (!order.isEmpty() && !answer.ordered()) {
            return answer.cost() + Costs.sort(answer.rows(), limit);
        }
        return answer.startup() + (answer.cost() - answer.startup()) * Math.min(1, limit / answer.rows());
    }

    Planned cheaper(Planned one, @Nullable Planned other) {
        return other != null && price(other) < price(one) ? other : one;
    }
}
