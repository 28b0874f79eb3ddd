package io.thermocline.sql.plan;

import io.thermocline.sql.operator.Plan;

/**
 * The answer to a {@link Request}.
 *
 * @param startup the part of the cost that comes before the first row
 * @param ordered the rows are in the order that was asked for
 */
record Planned(Plan plan, double rows, double startup, double cost, boolean ordered) {
    /** Keeps a product of many tables from overflowing. */
    private static final double MAX_ROWS = 1e30;

    Planned {
        rows = Math.clamp(rows, 1, MAX_ROWS);
    }

    /** A step on top that passes rows on as they come. */
    Planned streaming(Plan step, double stepRows) {
        return new Planned(step, stepRows, startup, cost + rows * Costs.EVALUATION, ordered);
    }

    /** A step on top that reads all rows before it gives any. */
    Planned blocking(Plan step, double stepRows, double stepCost) {
        return new Planned(step, stepRows, cost + stepCost, cost + stepCost + stepRows * Costs.EVALUATION, false);
    }

    Planned withOrder(boolean isOrdered) {
        return new Planned(plan, rows, startup, cost, isOrdered);
    }
}
