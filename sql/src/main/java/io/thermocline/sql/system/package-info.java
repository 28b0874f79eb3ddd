/**
 * The schemas and views that every database has. Their rows are computed from the dictionary of the statement that reads
 * them, so they show its own uncommitted definitions and temporary tables, and nothing here is stored.
 *
 * <p>The views of {@code sys} also look at the running {@link io.thermocline.sql.system.Instance}. They wait for no lock
 * and heat no row, and so show what they find without any one instant.
 *
 * <p>In {@code information_schema}, columns and values are those of PostgreSQL 15, except that definitions appear as they were written, and that names
 * are plain text and not of a domain.
 */
@NullMarked
package io.thermocline.sql.system;

import org.jspecify.annotations.NullMarked;
