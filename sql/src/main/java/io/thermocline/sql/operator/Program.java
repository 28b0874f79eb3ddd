package io.thermocline.sql.operator;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All the plans of one statement.
 *
 * @param subplans by the id of their subquery; null for one that the planner has done away with
 * @param estimates the rows that the planner expects of each plan that it made, by identity
 */
public record Program(Plan root, List<@Nullable Subplan> subplans, int slotCount, Map<Plan, Double> estimates) {}
