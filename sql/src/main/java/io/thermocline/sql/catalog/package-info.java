/**
 * PostgreSQL's {@code pg_catalog}, as far as its clients read it. The tables are computed from the dictionary whenever
 * they are scanned, and the clients' queries run on them like any others.
 *
 * <p>{@link io.thermocline.sql.catalog.PgCatalog} lists the tables, and {@link io.thermocline.sql.catalog.PgFunctions}
 * the functions. {@code Shown} decides how a relation appears, {@code Oids} what its number is, and {@code Definitions}
 * writes definitions as SQL.
 */
@NullMarked
package io.thermocline.sql.catalog;

import org.jspecify.annotations.NullMarked;
