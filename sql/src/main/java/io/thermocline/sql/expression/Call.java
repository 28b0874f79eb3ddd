package io.thermocline.sql.expression;

import io.thermocline.sql.function.Body;
import io.thermocline.sql.function.Routine;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function or operator applied to operands of its parameters' types. */
public record Call(Routine routine, List<Expr> operands) implements Expr {
    @Override
    public SqlType type() {
        return routine.result();
    }

    @Override
    public @Nullable Object eval(Frame frame) {
        return switch (routine.body()) {
            case Body.Binary binary -> {
                Object left = operands.get(0).eval(frame);
                Object right = operands.get(1).eval(frame);
                yield left == null || right == null ? null : binary.apply(left, right, frame.environment);
            }
            case Body.Unary unary -> {
                Object operand = operands.get(0).eval(frame);
                yield operand == null ? null : unary.apply(operand, frame.environment);
            }
            case Body.General general -> {
                @Nullable Object[] arguments = new Object[operands.size()];
                boolean anyNull = false;
                for (int i = 0; i < arguments.length; i++) {
                    arguments[i] = operands.get(i).eval(frame);
                    anyNull |= arguments[i] == null;
                }
                yield anyNull && routine.strict() ? null : general.apply(arguments, frame.environment);
            }
        };
    }

    @Override
    public Expr with(List<Expr> others) {
        return new Call(routine, others);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Call that
                && routine.name().equals(that.routine.name())
                && operands.equals(that.operands);
    }

    @Override
    public int hashCode() {
        return 31 * routine.name().hashCode() + operands.hashCode();
    }

    @Override
    public String toString() {
        String name = routine.name();
        if (Character.isLetter(name.charAt(0))) {
            return Exprs.join(operands, name + "(", ", ");
        }
        return Exprs.join(operands, operands.size() == 1 ? "(" + name : "(", " " + name + " ");
    }
}
