/**
 * The statements that administer tablespaces and the memory budget, and the list of running jobs.
 *
 * <p>The engine does the work and keeps the state. What is done here is what only SQL knows: which tables and indexes
 * live in a tablespace. None of these statements can be rolled back, so each is refused inside a transaction block.
 */
@NullMarked
package io.thermocline.sql.admin;

import org.jspecify.annotations.NullMarked;
