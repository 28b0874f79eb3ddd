package io.thermocline.sql.bind;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.plan.Node;
import io.thermocline.sql.plan.Slots;
import io.thermocline.sql.syntax.Query;
import io.thermocline.sql.syntax.Term;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The values that rows are sorted, grouped or told apart by. */
final class Keys {
    private Keys() {}

    static Expr comparable(Expr key) {
        if (!key.type().isComparable()) {
            throw new SqlException(
                    SqlState.UNDEFINED_FUNCTION,
                    "values of type " + key.type().bare() + " cannot be sorted or compared");
        }
        return key;
    }

    static Expr bind(Term term, Scope scope) {
        Expr key = scope.terms.bind(term);
        return TermBinder.at(term, () -> comparable(scope.compilation.coercions.settled(key)));
    }

    static List<SortKey> bind(List<Query.Order> order, Scope scope) {
        return order.stream()
                .map(each -> new SortKey(bind(each.term(), scope), each.descending(), each.nullsFirst()))
                .toList();
    }

    /** Puts keys in slots, so that each is computed once however often it is compared and returned. */
    static final class Computed {
        private final Slots slots;
        private final Map<Expr, Slot> known = new LinkedHashMap<>();

        Computed(Slots slots) {
            this.slots = slots;
        }

        Expr slotFor(Expr key) {
            return key instanceof Slot ? key : known.computeIfAbsent(key, _ -> slots.add(key.type(), key.toString()));
        }

        /** The slot that holds the value already, or else the value. */
        Expr reuse(Expr value) {
            return requireNonNullElse(known.get(value), value);
        }

        Node over(Node input) {
            List<Assignment> assignments = known.entrySet().stream()
                    .map(entry -> new Assignment(entry.getValue(), entry.getKey()))
                    .toList();
            return known.isEmpty() ? input : new Node.Project(input, assignments);
        }
    }
}
