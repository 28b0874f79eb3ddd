package io.thermocline.sql.plan;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.expression.ArrayOf;
import io.thermocline.sql.expression.Call;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Convert;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Exprs;
import io.thermocline.sql.expression.InSet;
import io.thermocline.sql.expression.IsNull;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.expression.Not;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.table.ColumnSlot;
import io.thermocline.sql.table.Statistics;
import io.thermocline.sql.table.StoredTable;
import io.thermocline.sql.table.TableUse;
import io.thermocline.sql.type.SqlType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Guesses how many rows there are, and what share of them pass a condition, from the tables' samples. */
final class Estimator {
    /** A plan outlives the emptiness of a new table, so none is taken to be smaller. */
    private static final double MIN_TABLE_ROWS = 20;

    private static final double UNKNOWN_EQUALITY = 0.01;
    private static final double UNKNOWN_PATTERN = 0.05;
    private static final double UNKNOWN_BOUND = 0.1;
    private static final double UNKNOWN_CONDITION = 0.3;
    private static final double UNKNOWN_LIST_LENGTH = 10;
    private static final double UNKNOWN_DISTINCT = 200;

    private record TableColumn(StoredTable table, int number) {}

    private final Map<Integer, TableColumn> columns = new HashMap<>();
    private final Map<StoredTable, Statistics> consulted = new LinkedHashMap<>();

    void introduce(TableUse use) {
        for (ColumnSlot column : use.columns()) {
            columns.put(column.slot().index(), new TableColumn(use.table(), column.column()));
        }
    }

    /** The samples that the estimates so far rest on. */
    Map<StoredTable, Statistics> consulted() {
        return consulted;
    }

    double rows(StoredTable table) {
        return Math.max(MIN_TABLE_ROWS, statistics(table).rows());
    }

    /** How many groups {@code rows} rows fall into. */
    double groups(List<Expr> keys, double rows) {
        double groups = 1;
        for (Expr key : keys) {
            groups = Math.min(rows, groups * (column(key) == null ? UNKNOWN_DISTINCT : distinct(key)));
        }
        return groups;
    }

    /** Conditions count as independent, but for the two known ends of one range. */
    double selectivity(List<Expr> conditions) {
        Map<Expr, Double> ranges = new HashMap<>();
        double share = 1;
        for (Expr condition : conditions) {
            if (facingColumn(condition) instanceof Comparison bound && isKnownBound(bound)) {
                ranges.merge(Exprs.unwrapped(bound.left()), selectivity(bound), Estimator::overlap);
            } else {
                share *= selectivity(condition);
            }
        }
        for (double range : ranges.values()) {
            share *= range;
        }
        return share;
    }

    private static double overlap(double one, double other) {
        return Math.max(one + other - 1, UNKNOWN_EQUALITY * Math.min(one, other));
    }

    private double selectivity(Expr condition) {
        return switch (facingColumn(condition)) {
            case Constant constant -> constant.equals(Constant.TRUE) ? 1 : 0;
            case Junction(boolean all, List<Expr> operands) when all -> selectivity(operands);
            case Junction either ->
                1
                        - either.operands().stream()
                                .mapToDouble(operand -> 1 - selectivity(operand))
                                .reduce(1, (a, b) -> a * b);
            case Not(Expr operand) -> Math.max(UNKNOWN_EQUALITY, 1 - selectivity(operand));
            case IsNull(Expr operand) -> {
                Statistics.Distribution known = distribution(operand);
                yield known == null ? UNKNOWN_EQUALITY : known.nullFraction();
            }
            case InSet in -> Math.min(1, length(in) / distinct(in.operand()));
            case Comparison comparison ->
                switch (comparison.test()) {
                    case EQUAL -> equality(comparison);
                    case NOT_EQUAL, DISTINCT -> Math.max(UNKNOWN_EQUALITY, 1 - equality(comparison));
                    case LESS, AT_MOST, GREATER, AT_LEAST -> inequality(comparison);
                };
            case Call like when like.routine().name().startsWith("~~") -> UNKNOWN_PATTERN;
            default -> UNKNOWN_CONDITION;
        };
    }

    static double length(InSet in) {
        return switch (in.array()) {
            case Constant(List<?> elements, SqlType _) -> elements.size();
            case ArrayOf array -> array.operands().size();
            default -> UNKNOWN_LIST_LENGTH;
        };
    }

    private double equality(Comparison comparison) {
        double common = shareOfQuantiles(comparison, order -> order == 0);
        if (common > 0
                && common
                                * requireNonNull(distribution(comparison.left()))
                                        .quantiles()
                                        .size()
                        > 1.5) {
            return common;
        }
        double distinct = distinct(comparison.left());
        return 1 / (column(comparison.right()) == null ? distinct : Math.max(distinct, distinct(comparison.right())));
    }

    private double inequality(Comparison comparison) {
        boolean below = comparison.test() == Comparison.Test.LESS || comparison.test() == Comparison.Test.AT_MOST;
        double share = shareOfQuantiles(comparison, order -> below ? order <= 0 : order >= 0);
        if (share < 0) {
            return column(comparison.right()) == null ? UNKNOWN_BOUND : UNKNOWN_CONDITION;
        }
        return Math.max(share, UNKNOWN_EQUALITY);
    }

    private boolean isKnownBound(Comparison comparison) {
        return switch (comparison.test()) {
            case LESS, AT_MOST, GREATER, AT_LEAST -> shareOfQuantiles(comparison, _ -> true) >= 0;
            case EQUAL, NOT_EQUAL, DISTINCT -> false;
        };
    }

    /** The share of a column's rows that compare so with a constant; negative if that cannot be told. */
    private double shareOfQuantiles(Comparison comparison, IntPredicate wanted) {
        Statistics.Distribution known = distribution(comparison.left());
        if (!(comparison.right() instanceof Constant(Object value, SqlType _))
                || value == null
                || known == null
                || known.quantiles().isEmpty()) {
            return -1;
        }
        long count = known.quantiles().stream()
                .filter(quantile -> wanted.test(comparison.order().compare(quantile, value)))
                .count();
        return (1 - known.nullFraction()) * count / known.quantiles().size();
    }

    private Expr facingColumn(Expr condition) {
        return condition instanceof Comparison comparison
                        && column(comparison.left()) == null
                        && column(comparison.right()) != null
                ? comparison.mirrored()
                : condition;
    }

    private double distinct(Expr value) {
        TableColumn column = column(value instanceof Convert cast ? cast.operand() : value);
        if (column == null) {
            return 1 / UNKNOWN_EQUALITY;
        }
        Statistics statistics = statistics(column.table);
        double scale = rows(column.table) / Math.max(1, statistics.rows());
        return Math.clamp(statistics.of(column.number).distinct() * scale, 1, rows(column.table));
    }

    private Statistics.@Nullable Distribution distribution(Expr value) {
        TableColumn column = column(value);
        return column == null ? null : statistics(column.table).of(column.number);
    }

    private @Nullable TableColumn column(Expr value) {
        return Exprs.unwrapped(value) instanceof Slot slot ? columns.get(slot.index()) : null;
    }

    private Statistics statistics(StoredTable table) {
        return consulted.computeIfAbsent(table, StoredTable::statistics);
    }
}
