package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code GREATEST} or {@code LEAST}, which pass over NULLs. */
public record Extreme(boolean greatest, List<Expr> operands, SqlType type) implements Expr {
    @Override
    public @Nullable Object eval(Frame frame) {
        Comparator<Object> order = type.order();
        Object best = null;
        for (Expr operand : operands) {
            Object value = operand.eval(frame);
            if (value != null
                    && (best == null || (greatest ? order.compare(value, best) : order.compare(best, value)) > 0)) {
                best = value;
            }
        }
        return best;
    }

    @Override
    public Expr with(List<Expr> others) {
        return new Extreme(greatest, others, type);
    }

    @Override
    public String toString() {
        return Exprs.join(operands, greatest ? "GREATEST(" : "LEAST(", ", ");
    }
}
