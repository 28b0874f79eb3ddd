/**
 * Plans, and the operators that run them.
 *
 * <p>A {@link io.thermocline.sql.operator.Plan} is an immutable record, shared by all sessions. An {@link
 * io.thermocline.sql.operator.Execution} starts each plan once as an {@link io.thermocline.sql.operator.Operator}, and
 * pulls rows through the operators run after run. A row is never passed: it is wherever its slots are.
 *
 * <p>An operator that gathers rows packs the slots it carries into a structure of the package {@code spill}, and
 * restores them on the way out. Closing it frees all that. What must outlive one opening, such as the rows of a common
 * table, is a <i>cache</i>: it is dropped when an outer value that it depends on changes, and when the run ends.
 *
 * <p>An input relies on its slots until it has ended. The operators that return an earlier row while their input is
 * still open ({@code SortedGroups}, {@code Partition}) therefore put its slots back before they ask it for more.
 */
@NullMarked
package io.thermocline.sql.operator;

import org.jspecify.annotations.NullMarked;
