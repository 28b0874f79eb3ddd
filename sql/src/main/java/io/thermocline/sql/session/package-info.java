/**
 * The front door of SQL: what the JDBC driver and the shell call. A {@link io.thermocline.sql.session.SqlDatabase}
 * gives {@link io.thermocline.sql.session.Session}s, a session prepares statements, and a {@link
 * io.thermocline.sql.session.Prepared} gives a {@link io.thermocline.sql.session.Result}.
 *
 * <p>Read {@code Executor} for the life of a statement: lock, find the plan, open a view, run, and undo or retry. {@code
 * SessionTransaction} has the rules of transaction blocks and savepoints, {@code Run} the state that a prepared
 * statement reuses, {@code PlanCache} the plans that sessions share, and {@code Commands} all that needs no plan.
 */
@NullMarked
package io.thermocline.sql.session;

import org.jspecify.annotations.NullMarked;
