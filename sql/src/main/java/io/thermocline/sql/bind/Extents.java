package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.SortKey;
import io.thermocline.sql.expression.WindowCall;
import io.thermocline.sql.syntax.WindowClause;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Binds the frame of a window that has this order. */
record Extents(Scope scope, List<SortKey> order) {
    private static final WindowCall.Extent UP_TO_PEERS = new WindowCall.Extent(
            WindowClause.Unit.RANGE,
            new WindowCall.Bound(WindowClause.Edge.UNBOUNDED_PRECEDING, null, null, null),
            new WindowCall.Bound(WindowClause.Edge.CURRENT_ROW, null, null, null),
            WindowClause.Exclusion.NO_OTHERS);

    WindowCall.Extent bind(WindowClause.@Nullable Frame frame) {
        if (frame == null) {
            return UP_TO_PEERS;
        }
        if (frame.unit() == WindowClause.Unit.GROUPS && order.isEmpty()) {
            throw new SqlException(SqlState.WINDOWING_ERROR, "GROUPS mode requires an ORDER BY clause");
        }
        return new WindowCall.Extent(
                frame.unit(), bound(frame.unit(), frame.start()), bound(frame.unit(), frame.end()), frame.exclusion());
    }

    private WindowCall.Bound bound(WindowClause.Unit unit, WindowClause.Bound bound) {
        if (bound.offset() == null) {
            return new WindowCall.Bound(bound.edge(), null, null, null);
        }
        Expr offset = scope.bind(Clause.LIMIT, bound.offset());
        scope.requireRowIndependent(offset, unit.name());
        if (unit == WindowClause.Unit.RANGE) {
            return range(bound.edge(), offset);
        }
        Expr rows = scope.compilation.coercions.argument(offset, SqlType.BIGINT, unit.name());
        return new WindowCall.Bound(bound.edge(), rows, null, null);
    }

    private WindowCall.Bound range(WindowClause.Edge edge, Expr written) {
        if (order.size() != 1) {
            throw new SqlException(
                    SqlState.WINDOWING_ERROR,
                    "RANGE with offset PRECEDING/FOLLOWING requires exactly one ORDER BY column");
        }
        Expr key = order.getFirst().value();
        TypeKind kind = key.type().kind();
        // Integers are widened so that no reach overflows, and times so that none wraps around midnight.
        SqlType wide = switch (kind) {
            case SMALLINT, INTEGER, BIGINT, NUMERIC -> SqlType.NUMERIC;
            case REAL, DOUBLE -> SqlType.DOUBLE;
            case DATE, TIMESTAMP -> SqlType.TIMESTAMP;
            case TIMESTAMPTZ -> SqlType.TIMESTAMPTZ;
            case TIME, INTERVAL -> SqlType.INTERVAL;
            default -> null;
        };
        if (wide == null
                || !(Coercions.isUntyped(written)
                        || (kind.isNumber()
                                ? written.type().kind().isNumber()
                                : written.type().kind() == TypeKind.INTERVAL))) {
            throw SqlException.unsupported(
                    "RANGE with an offset of type " + written.type().bare() + " on a column of type "
                            + key.type().bare());
        }
        Coercions coercions = scope.compilation.coercions;
        Expr offset = coercions.required(written, kind.isNumber() ? wide : SqlType.INTERVAL, Coercion.EXPLICIT);
        Expr widened = coercions.required(key, wide, Coercion.EXPLICIT);
        boolean downward =
                (edge == WindowClause.Edge.PRECEDING) != order.getFirst().descending();
        Expr reach = new Operators(coercions).apply(downward ? "-" : "+", List.of(widened, offset));
        return new WindowCall.Bound(edge, offset, reach, widened);
    }

    static WindowCall.Extent rewritten(WindowCall.Extent extent, UnaryOperator<Expr> rewrite) {
        return new WindowCall.Extent(
                extent.unit(),
                rewritten(extent.start(), rewrite),
                rewritten(extent.end(), rewrite),
                extent.exclusion());
    }

    private static WindowCall.Bound rewritten(WindowCall.Bound bound, UnaryOperator<Expr> rewrite) {
        return bound.reach() == null || bound.key() == null
                ? bound
                : new WindowCall.Bound(
                        bound.edge(), bound.offset(), rewrite.apply(bound.reach()), rewrite.apply(bound.key()));
    }
}
