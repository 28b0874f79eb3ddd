package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.List;

/** Never unknown itself. */
public record IsNull(Expr operand) implements Expr {
    @Override
    public SqlType type() {
        return SqlType.BOOLEAN;
    }

    @Override
    public Object eval(Frame frame) {
        return operand.eval(frame) == null;
    }

    @Override
    public List<Expr> operands() {
        return List.of(operand);
    }

    @Override
    public Expr with(List<Expr> operands) {
        return new IsNull(operands.getFirst());
    }

    @Override
    public String toString() {
        return "(" + operand + " IS NULL)";
    }
}
