package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import java.util.List;

/**
 * A join that opens its inner side anew for each outer row. It cannot be {@link JoinKind#FULL}.
 *
 * @param innerSlots what is NULL for an outer row without a match
 */
public record NestedLoop(JoinKind kind, Plan outer, Plan inner, Expr condition, List<Slot> innerSlots) implements Plan {
    public NestedLoop {
        if (kind == JoinKind.FULL) {
            throw new IllegalArgumentException("a full join needs a hash table");
        }
    }

    @Override
    public Operator start(Execution execution) {
        return new Relay(execution.start(outer)) {
            private final Operator partners = execution.start(inner);
            private boolean pairing;
            private boolean matched;

            @Override
            public void open() {
                pairing = false;
                source.open();
            }

            @Override
            public boolean next() {
                while (pairing || nextOuter()) {
                    boolean found = nextMatch();
                    matched |= found;
                    if (!found || kind.needsOneMatch()) {
                        partners.close();
                        pairing = false;
                    }
                    if (found && kind != JoinKind.ANTI) {
                        return true;
                    }
                    if (!matched && kind.keepsUnmatched()) {
                        execution.setNull(innerSlots);
                        return true;
                    }
                }
                return false;
            }

            private boolean nextOuter() {
                matched = false;
                pairing = source.next();
                if (pairing) {
                    partners.open();
                }
                return pairing;
            }

            private boolean nextMatch() {
                while (partners.next()) {
                    if (condition.test(execution)) {
                        return true;
                    }
                }
                return false;
            }

            @Override
            public void close() {
                partners.close();
                source.close();
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of(outer, inner);
    }

    @Override
    public List<String> describe() {
        String title = kind == JoinKind.INNER ? "Nested Loop" : "Nested Loop" + kind.word + " Join";
        return PlanText.describe(title, PlanText.condition("Join Filter", condition));
    }
}
