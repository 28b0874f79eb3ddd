package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates once a value that the body uses several times, as {@code BETWEEN} and {@code CASE x WHEN} do. */
public record Let(Expr value, Expr body) implements Expr {
    /** The value of the innermost enclosing {@link Let}. */
    public record Subject(SqlType type) implements Expr {
        @Override
        public @Nullable Object eval(Frame frame) {
            return frame.subject;
        }

        @Override
        public String toString() {
            return "it";
        }
    }

    @Override
    public SqlType type() {
        return body.type();
    }

    @Override
    public @Nullable Object eval(Frame frame) {
        Object outer = frame.subject;
        frame.subject = value.eval(frame);
        Object result = body.eval(frame);
        frame.subject = outer;
        return result;
    }

    @Override
    public List<Expr> operands() {
        return List.of(value, body);
    }

    @Override
    public Expr with(List<Expr> operands) {
        return new Let(operands.get(0), operands.get(1));
    }

    @Override
    public String toString() {
        return "(" + body + " WHERE it = " + value + ")";
    }
}
