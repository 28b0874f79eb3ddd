/**
 * The schemas and views that every database has. Their rows are computed from the dictionary of the statement that reads
 * them, so they show its own uncommitted definitions and temporary tables, and nothing here is stored.
 *
 * <p>Columns and values are those of PostgreSQL 15, except that definitions appear as they were written, and that names
 * are plain text and not of a domain.
 */
@NullMarked
package io.thermocline.sql.system;

import org.jspecify.annotations.NullMarked;
