/**
 * Chooses how to run a statement. The binder hands over a tree of {@link io.thermocline.sql.plan.Node}s, which says
 * what the rows are; the {@link io.thermocline.sql.plan.Planner} returns the operators that find them cheaply.
 *
 * <p>Planning goes from the top down. Each node is asked, in a {@code Request}, for the rows that pass some filters, in
 * an order if that comes cheap, and answers with a {@code Planned}. A filter may name slots that the node does not
 * fill, which are then constants to it. That one rule gives index lookups to joins, lateral items and correlated
 * subqueries alike, through any number of views.
 *
 * <p>Read {@code Planner}, then {@code ScanPlanner} with {@code IndexMatch}, then {@code JoinPlanner} with {@code
 * JoinGraph}. {@code Estimator} turns a table's sample into row counts, and {@code Costs} has the prices.
 */
@NullMarked
package io.thermocline.sql.plan;

import org.jspecify.annotations.NullMarked;
