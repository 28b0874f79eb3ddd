package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code x op ANY (array)} or {@code ALL}.
 *
 * @param test compares the slot {@code left}, which gets {@code x}, with the {@link Let.Subject}, which is an element
 */
public record Quantified(boolean all, Expr operand, Expr array, Slot left, Expr test) implements Expr {
    @Override
    public SqlType type() {
        return SqlType.BOOLEAN;
    }

    @Override
    public @Nullable Object eval(Frame frame) {
        if (!(array.eval(frame) instanceof List<?> elements)) {
            return null;
        }
        left.set(frame, operand.eval(frame));
        Object outer = frame.subject;
        Boolean result = all;
        for (Object element : elements) {
            frame.subject = element;
            if (!(test.eval(frame) instanceof Boolean truth)) {
                result = null;
            } else if (truth != all) {
                result = truth;
                break;
            }
        }
        frame.subject = outer;
        return result;
    }

    @Override
    public List<Expr> operands() {
        return List.of(operand, array);
    }

    @Override
    public Expr with(List<Expr> operands) {
        return new Quantified(all, operands.get(0), operands.get(1), left, test);
    }

    @Override
    public String toString() {
        return "(" + test + " FOR " + (all ? "ALL" : "ANY") + " it IN " + array + ")";
    }
}
