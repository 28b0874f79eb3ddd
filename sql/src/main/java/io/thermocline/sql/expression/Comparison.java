package io.thermocline.sql.expression;

import io.thermocline.sql.type.SqlType;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Two values whose types share one order and one key encoding, compared. */
public record Comparison(Test test, Expr left, Expr right, Comparator<Object> order) implements Expr {
    public enum Test {
        EQUAL("="),
        NOT_EQUAL("<>"),
        LESS("<"),
        AT_MOST("<="),
        GREATER(">"),
        AT_LEAST(">="),
        /** The only one that is never unknown. */
        DISTINCT("IS DISTINCT FROM");

        private final String symbol;

        Test(String symbol) {
            this.symbol = symbol;
        }

        public static @Nullable Test of(String symbol) {
            for (Test test : values()) {
                if (test.symbol.equals(symbol)) {
                    return test;
                }
            }
            return null;
        }

        /** The same test with its sides exchanged. */
        public Test mirrored() {
            return switch (this) {
                case LESS -> GREATER;
                case AT_MOST -> AT_LEAST;
                case GREATER -> LESS;
                case AT_LEAST -> AT_MOST;
                case EQUAL, NOT_EQUAL, DISTINCT -> this;
            };
        }

        boolean holds(int comparison) {
            return switch (this) {
                case EQUAL -> comparison == 0;
                case NOT_EQUAL, DISTINCT -> comparison != 0;
                case LESS -> comparison < 0;
                case AT_MOST -> comparison <= 0;
                case GREATER -> comparison > 0;
                case AT_LEAST -> comparison >= 0;
            };
        }

        @Override
        public String toString() {
            return symbol;
        }
    }

    public static Comparison of(Test test, Expr left, Expr right) {
        return new Comparison(test, left, right, left.type().order());
    }

    @Override
    public SqlType type() {
        return SqlType.BOOLEAN;
    }

    @Override
    public @Nullable Object eval(Frame frame) {
        Object one = left.eval(frame);
        Object other = right.eval(frame);
        if (one != null && other != null) {
            return test.holds(order.compare(one, other));
        }
        return test == Test.DISTINCT ? Boolean.valueOf(one != null || other != null) : null;
    }

    public Comparison mirrored() {
        return new Comparison(test.mirrored(), /* left= */ right, /* right= */ left, order);
    }

    @Override
    public List<Expr> operands() {
        return List.of(left, right);
    }

    @Override
    public Expr with(List<Expr> operands) {
        return new Comparison(test, operands.get(0), operands.get(1), order);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Comparison that
                && test == that.test
                && left.equals(that.left)
                && right.equals(that.right);
    }

    @Override
    public int hashCode() {
        return Objects.hash(test, left, right);
    }

    @Override
    public String toString() {
        return "(" + left + " " + test + " " + right + ")";
    }
}
