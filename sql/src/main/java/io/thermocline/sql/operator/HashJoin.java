package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import java.util.List;

/**
 * A join on equal keys, in no promised order. NULL matches nothing; with no keys, every pair is a candidate. The probe
 * side is the left one. If it is empty, the build side is not read, unless the join is {@link JoinKind#FULL}.
 */
public record HashJoin(
        JoinKind kind,
        Plan probe,
        Plan build,
        List<Expr> probeKeys,
        List<Expr> buildKeys,
        Expr residual,
        List<Slot> probeSlots,
        List<Slot> buildSlots)
        implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new HashJoiner(this, execution);
    }

    @Override
    public List<Plan> inputs() {
        return List.of(probe, build);
    }

    @Override
    public List<String> describe() {
        return PlanText.describe(
                "Hash" + kind.word + " Join",
                PlanText.equalities("Hash Cond", probeKeys, buildKeys),
                PlanText.condition("Join Filter", residual));
    }
}
