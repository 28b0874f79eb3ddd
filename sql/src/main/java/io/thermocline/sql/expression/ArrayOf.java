package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code ARRAY[...]}, or the list of an {@code IN}. */
public record ArrayOf(List<Expr> operands, SqlType type) implements Expr {
    @Override
    public Object eval(Frame frame) {
        List<@Nullable Object> elements = new ArrayList<>(operands.size());
        for (Expr operand : operands) {
            elements.add(operand.eval(frame));
        }
        return Collections.unmodifiableList(elements);
    }

    @Override
    public Expr with(List<Expr> others) {
        return new ArrayOf(others, type);
    }

    @Override
    public String toString() {
        return Exprs.join(operands, "ARRAY(", ", ");
    }
}
