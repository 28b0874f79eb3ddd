/**
 * The JDBC driver. {@link io.thermocline.jdbc.ThermoclineDriver} and {@link io.thermocline.jdbc.ThermoclineDataSource}
 * are the ways in; all else is reached through the interfaces of {@code java.sql}.
 *
 * <p>A connection is a SQL session on a {@code SharedDatabase}. A statement turns its text into a {@code Script}, and
 * runs that with its {@code Parameters}; a result set reads from a {@code Cursor}. {@code Argument} brings Java's values
 * into SQL's forms and {@code Conversions} takes them back. JDBC's interfaces are wide, so each has an abstract base for
 * its overloads, settings and refusals, and a class beneath it that does the work.
 *
 * <p>The metadata is a chain of such bases for the fixed answers. Its tables are {@code Listing}s, computed from the
 * session's dictionary for a {@code Selection} of names.
 *
 * <p>Threads may share a connection: each execution and each change of its transaction holds the connection's turn.
 * A statement and its results belong to one thread, but for {@code cancel}. The order of locks is the turn, then the
 * session's own; a shared database's monitor is taken with neither held.
 */
@NullMarked
package io.thermocline.jdbc;

import org.jspecify.annotations.NullMarked;
