package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code AND} if {@code all}, and otherwise {@code OR}. */
public record Junction(boolean all, List<Expr> operands) implements Expr {
    public static Expr and(List<Expr> operands) {
        return of(true, operands);
    }

    public static Expr or(List<Expr> operands) {
        return of(false, operands);
    }

    /** Flattens, and drops or obeys constants. */
    public static Expr of(boolean all, List<Expr> operands) {
        List<Expr> flat = new ArrayList<>(operands.size());
        for (Expr operand : operands) {
            if (operand instanceof Junction inner && inner.all == all) {
                flat.addAll(inner.operands);
            } else if (!(operand instanceof Constant(Boolean truth, SqlType _))) {
                flat.add(operand);
            } else if (truth != all) {
                return operand;
            }
        }
        return switch (flat.size()) {
            case 0 -> all ? Constant.TRUE : Constant.FALSE;
            case 1 -> flat.getFirst();
            default -> new Junction(all, flat);
        };
    }

    /** The conditions that must all be true for this one to be. */
    public static List<Expr> conjuncts(Expr condition) {
        if (condition instanceof Junction junction && junction.all) {
            return junction.operands;
        }
        return condition.equals(Constant.TRUE) ? List.of() : List.of(condition);
    }

    @Override
    public SqlType type() {
        return SqlType.BOOLEAN;
    }

    @Override
    public @Nullable Object eval(Frame frame) {
        boolean unknown = false;
        for (int i = 0; i < operands.size(); i++) {
            if (!(operands.get(i).eval(frame) instanceof Boolean truth)) {
                unknown = true;
            } else if (truth != all) {
                return truth;
            }
        }
        return unknown ? null : all;
    }

    @Override
    public boolean test(Frame frame) {
        for (int i = 0; i < operands.size(); i++) {
            if (operands.get(i).test(frame) != all) {
                return !all;
            }
        }
        return all;
    }

    @Override
    public Expr with(List<Expr> others) {
        return of(all, others);
    }

    @Override
    public String toString() {
        return Exprs.join(operands, "(", all ? " AND " : " OR ");
    }
}
