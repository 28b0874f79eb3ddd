/**
 * SQL in PostgreSQL's dialect. Nothing here or in the packages below is public API.
 *
 * <p>A statement passes through these packages in order: {@code syntax} parses its text; {@code bind} resolves names
 * against the {@code schema} and types against {@code type} and {@code function}, which gives a logical query over
 * {@code expression}s; {@code plan} picks the access paths and joins; {@code operator} runs them, reading and writing
 * through {@code table} and overflowing into {@code spill}. {@code ddl} changes the schema, {@code system} shows it,
 * and {@code session} drives it all for one client.
 */
@NullMarked
package io.thermocline.sql;

import org.jspecify.annotations.NullMarked;
