/**
 * Gives a statement its meaning: resolves names, settles types, and builds the planner's nodes. All that PostgreSQL
 * calls a semantic error is raised here.
 *
 * <p>Every column, wherever it comes from, gets a slot of its own, and an expression refers to slots alone. So a
 * correlated reference needs no machinery: it is a slot that the subquery does not fill.
 *
 * <p>Start at {@link io.thermocline.sql.bind.Compiler}. {@code QueryBinder}, {@code SelectBinder} and {@code
 * FromBinder} bind queries, {@code ChangeBinder} and {@code InsertBinder} changes, and {@code TermBinder} expressions.
 * They share one {@code Compilation} for the statement, and have a {@code Scope} for each level of query.
 */
@NullMarked
package io.thermocline.sql.bind;

import org.jspecify.annotations.NullMarked;
