package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A query inside an expression. Its plan is kept by the statement, under {@code id}.
 *
 * @param operands for {@link Kind#ANY}, what is compared with the query's rows
 * @param outer the slots of enclosing queries that it reads
 * @param isVolatile it calls a volatile function
 */
public record Subquery(int id, Kind kind, SqlType type, List<Expr> operands, List<Slot> outer, boolean isVolatile)
        implements Expr {
    /** {@code x op ALL (q)} is {@code NOT} {@code ANY} of the opposite test. */
    public enum Kind {
        SCALAR,
        EXISTS,
        ANY,
        ARRAY
    }

    @Override
    public @Nullable Object eval(Frame frame) {
        return frame.evaluate(this);
    }

    @Override
    public Expr with(List<Expr> others) {
        return new Subquery(id, kind, type, others, outer, isVolatile);
    }

    @Override
    public String toString() {
        String name = "SubPlan " + (id + 1);
        return kind == Kind.ANY ? "(" + Exprs.join(operands, "(", ", ") + " ANY " + name + ")" : "(" + name + ")";
    }
}
