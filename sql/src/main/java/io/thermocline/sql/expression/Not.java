package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The opposite of a condition. That of unknown is unknown. */
public record Not(Expr operand) implements Expr {
    public static Expr of(Expr operand) {
        return operand instanceof Not(Expr twice) ? twice : new Not(operand);
    }

    @Override
    public SqlType type() {
        return SqlType.BOOLEAN;
    }

    @Override
    public @Nullable Object eval(Frame frame) {
        return operand.eval(frame) instanceof Boolean truth ? !truth : null;
    }

    @Override
    public List<Expr> operands() {
        return List.of(operand);
    }

    @Override
    public Expr with(List<Expr> operands) {
        return of(operands.getFirst());
    }

    @Override
    public String toString() {
        return "(NOT " + operand + ")";
    }
}
