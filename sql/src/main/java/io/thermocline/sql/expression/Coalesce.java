package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first operand that is not NULL. Those after it are not evaluated. */
public record Coalesce(List<Expr> operands, SqlType type) implements Expr {
    @Override
    public @Nullable Object eval(Frame frame) {
        Object value = null;
        for (int i = 0; value == null && i < operands.size(); i++) {
            value = operands.get(i).eval(frame);
        }
        return value;
    }

    @Override
    public Expr with(List<Expr> others) {
        return new Coalesce(others, type);
    }

    @Override
    public String toString() {
        return Exprs.join(operands, "COALESCE(", ", ");
    }
}
