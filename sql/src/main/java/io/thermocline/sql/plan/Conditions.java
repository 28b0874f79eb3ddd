package io.thermocline.sql.plan;

import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Call;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Convert;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.InSet;
import io.thermocline.sql.expression.IsNull;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Not;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.expression.Subquery;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What can be told about a condition without running it. */
final class Conditions {
    private Conditions() {}

    /** Whether the condition cannot be true while all of {@code slots} are NULL. */
    static boolean rejectsNulls(Expr condition, BitSet slots) {
        return switch (condition) {
            case Junction(boolean all, List<Expr> operands) ->
                all
                        ? operands.stream().anyMatch(operand -> rejectsNulls(operand, slots))
                        : operands.stream().allMatch(operand -> rejectsNulls(operand, slots));
            case Not(IsNull(Expr operand)) -> passesOnNull(operand, slots);
            case InSet in -> passesOnNull(in.operand(), slots);
            default -> passesOnNull(condition, slots);
        };
    }

    private static boolean passesOnNull(Expr value, BitSet slots) {
        boolean strict = value instanceof Convert
                || value instanceof Not
                || (value instanceof Call call && call.routine().strict())
                || (value instanceof Comparison comparison && comparison.test() != Comparison.Test.DISTINCT);
        return value instanceof Slot slot
                ? slots.get(slot.index())
                : strict && value.operands().stream().anyMatch(operand -> passesOnNull(operand, slots));
    }

    static boolean hasSubquery(Expr value) {
        return Exprs.contains(value, Subquery.class::isInstance);
    }

    /**
     * The condition in terms of what the slots were assigned, or null if that would repeat or change any work. Other
     * slots stay as they are.
     */
    static @Nullable Expr through(Expr condition, List<Assignment> assignments) {
        BitSet read = Exprs.slots(condition);
        Map<Expr, Expr> values = new HashMap<>();
        for (Assignment assignment : assignments) {
            if (read.get(assignment.slot().index())) {
                if (!isPlain(assignment.value())) {
                    return null;
                }
                values.put(assignment.slot(), assignment.value());
            }
        }
        if (Exprs.isVolatile(condition) || (!values.isEmpty() && hasSubquery(condition))) {
            return null;
        }
        return Exprs.replace(condition, part -> part instanceof Slot ? values.get(part) : null);
    }

    private static boolean isPlain(Expr value) {
        return value instanceof Slot
                || value instanceof Constant
                || (value instanceof Convert cast && cast.operand() instanceof Slot);
    }

    /** Conditions that were sorted into those that pass into a node's input, in its terms, and those that stay above. */
    record Split(List<Expr> below, List<Expr> above) {
        static Split of(List<Expr> conditions, Function<Expr, @Nullable Expr> lowering) {
            Split split = new Split(new ArrayList<>(), new ArrayList<>());
            for (Expr condition : conditions) {
                Expr lowered = lowering.apply(condition);
                if (lowered == null) {
                    split.above.add(condition);
                } else {
                    split.below.add(lowered);
                }
            }
            return split;
        }
    }

    /** The equalities that a hash table can serve, and the other conditions. */
    record Keys(List<Expr> probe, List<Expr> build, List<Expr> residual) {
        /** A build key reads {@code built} and nothing of {@code probing}; a probe key, the other way round. */
        static Keys of(List<Expr> conditions, BitSet probing, BitSet built) {
            Keys keys = new Keys(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            for (Expr condition : conditions) {
                if (!(condition instanceof Comparison equality
                        && equality.test() == Comparison.Test.EQUAL
                        && !Exprs.isVolatile(equality)
                        && (keys.add(equality, probing, built) || keys.add(equality.mirrored(), probing, built)))) {
                    keys.residual.add(condition);
                }
            }
            return keys;
        }

        private boolean add(Comparison equality, BitSet probing, BitSet built) {
            BitSet left = Exprs.slots(equality.left());
            BitSet right = Exprs.slots(equality.right());
            if (!left.intersects(probing)
                    || left.intersects(built)
                    || !right.intersects(built)
                    || right.intersects(probing)) {
                return false;
            }
            probe.add(equality.left());
            build.add(equality.right());
            return true;
        }
    }
}
