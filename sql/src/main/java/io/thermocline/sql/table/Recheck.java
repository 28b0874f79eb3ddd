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
 * @param links what ties it to the rows of other tables. If that no longer holds it may match others, so the statement starts again
 */
public record Recheck(List<Assignment> refresh, Expr condition, Expr links) {
    public List<Expr> inputs() {
        return Stream.concat(refresh.stream().map(Assignment::value), Stream.of(condition, links))
                .toList();
    }

    boolean passes(Frame frame) {
        for (Assignment column : refresh) {
            column.slot().set(frame, column.value().eval(frame));
        }
        if (!condition.test(frame)) {
            return false;
        }
        if (!links.test(frame)) {
            throw new Restart();
        }
        return true;
    }
}
