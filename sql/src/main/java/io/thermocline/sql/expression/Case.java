package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operands are pairs of a condition and its result, and then the result for when none is true. */
public record Case(List<Expr> operands, SqlType type) implements Expr {
    @Override
    public @Nullable Object eval(Frame frame) {
        int last = operands.size() - 1;
        for (int i = 0; i < last; i += 2) {
            if (operands.get(i).test(frame)) {
                return operands.get(i + 1).eval(frame);
            }
        }
        return operands.get(last).eval(frame);
    }

    @Override
    public Expr with(List<Expr> others) {
        return new Case(others, type);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("CASE");
        for (int i = 0; i + 1 < operands.size(); i += 2) {
            text.append(" WHEN ").append(operands.get(i)).append(" THEN ").append(operands.get(i + 1));
        }
        return text + " ELSE " + operands.getLast() + " END";
    }
}
