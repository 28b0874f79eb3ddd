package io.thermocline.sql.table;

import io.thermocline.sql.expression.Assignment;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Frame;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a newer version of a row must pass to take the place of the one that a statement found.
 *
 * @param refresh the computed columns that depend on the row, in order
 */
public record Recheck(List<Assignment> refresh, Expr condition) {
    public List<Expr> inputs() {
        return Stream.concat(refresh.stream().map(Assignment::value), Stream.of(condition))
                .toList();
    }

    boolean passes(Frame frame) {
        for (Assignment column : refresh) {
            column.slot().set(frame, column.value().eval(frame));
        }
        return condition.test(frame);
    }
}
