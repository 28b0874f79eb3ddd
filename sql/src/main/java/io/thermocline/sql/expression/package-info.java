/**
 * Typed expressions, and how they are evaluated.
 *
 * <p>Every column of a statement, at whatever depth, has a {@code Slot} of its own in one array, the {@code Frame}. An
 * operator fills its slots and expressions read them. So a join copies nothing, tables can be joined in any order
 * without renumbering, and a correlated subquery finds the outer row where it already is.
 *
 * <p>Expressions are immutable and shared by all who run a plan. Two that are equal compute the same thing.
 */
@NullMarked
package io.thermocline.sql.expression;

import org.jspecify.annotations.NullMarked;
