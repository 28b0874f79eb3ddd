package io.thermocline.sql.expression;

import io.thermocline.sql.type.Cast;
import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cast, written or implied. */
public record Convert(Expr operand, SqlType type, Cast cast) implements Expr {
    @Override
    public @Nullable Object eval(Frame frame) {
        Object value = operand.eval(frame);
        return value == null ? null : cast.conversion().apply(value, frame.environment);
    }

    /** Whether only the type changes, and not the Java value. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isRelabeling() {
        return cast == Cast.IDENTITY;
    }

    @Override
    public List<Expr> operands() {
        return List.of(operand);
    }

    @Override
    public Expr with(List<Expr> operands) {
        return new Convert(operands.getFirst(), type, cast);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Convert that && type.equals(that.type) && operand.equals(that.operand);
    }

    @Override
    public int hashCode() {
        return 31 * type.hashCode() + operand.hashCode();
    }

    @Override
    public String toString() {
        return isRelabeling() ? operand.toString() : operand + "::" + type;
    }
}
