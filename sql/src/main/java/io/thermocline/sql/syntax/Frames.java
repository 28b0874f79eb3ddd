package io.thermocline.sql.syntax;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.WindowClause.Bound;
import io.thermocline.sql.syntax.WindowClause.Edge;
import org.jspecify.annotations.Nullable;

/** Makes window frames, and refuses those that end before they start. */
final class Frames {
    static final Bound CURRENT_ROW = new Bound(Edge.CURRENT_ROW, null);

    private Frames() {}

    /** With no offset it is unbounded. */
    static Bound bound(@Nullable Term offset, boolean preceding) {
        if (offset == null) {
            return new Bound(preceding ? Edge.UNBOUNDED_PRECEDING : Edge.UNBOUNDED_FOLLOWING, null);
        }
        return new Bound(preceding ? Edge.PRECEDING : Edge.FOLLOWING, offset);
    }

    static WindowClause.Frame of(
            WindowClause.Unit unit, Bound start, @Nullable Bound end, WindowClause.Exclusion exclusion, int position) {
        Bound last = end == null ? CURRENT_ROW : end;
        String problem;
        if (start.edge() == Edge.UNBOUNDED_FOLLOWING) {
            problem = "frame start cannot be UNBOUNDED FOLLOWING";
        } else if (last.edge() == Edge.UNBOUNDED_PRECEDING) {
            problem = "frame end cannot be UNBOUNDED PRECEDING";
        } else if (start.edge().compareTo(last.edge()) <= 0) {
            return new WindowClause.Frame(unit, start, last, exclusion);
        } else if (end == null) {
            problem = "frame starting from following row cannot end with current row";
        } else {
            String row = start.edge() == Edge.CURRENT_ROW ? "current" : "following";
            problem = "frame starting from " + row + " row cannot have preceding rows";
        }
        throw new SqlException(SqlState.WINDOWING_ERROR, problem).at(position);
    }
}
