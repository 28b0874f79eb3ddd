/**
 * SQL's types: their names, their values in Java, and the ways a value is ordered, converted, printed and stored.
 * PostgreSQL 15 is the reference for each, with the settings {@code DateStyle = ISO, MDY}, {@code IntervalStyle =
 * postgres} and the {@code C} collation.
 *
 * <pre>
 * BOOLEAN                     Boolean        DATE         LocalDate
 * SMALLINT, INTEGER, BIGINT   Long           TIME         LocalTime; MAX is 24:00:00
 * NUMERIC                     BigDecimal     TIMESTAMP    LocalDateTime
 * REAL                        Float          TIMESTAMPTZ  Instant
 * DOUBLE                      Double         INTERVAL     Interval
 * CHAR, VARCHAR, TEXT         String         UUID         UUID
 * UNKNOWN, JSON               String         JSONB        Json
 * BYTEA                       byte[]         ARRAY        List, unmodifiable, of one dimension
 *   REGCLASS and its kin        Oid
 * </pre>
 *
 * <p>NULL is Java's null, and a value never changes. Text holds no NUL and no lone surrogate; a numeric's scale is not
 * negative; times are whole microseconds within PostgreSQL's ranges, with {@code MIN} and {@code MAX} for the
 * infinities. Whoever makes a value keeps these rules, with the help of {@link io.thermocline.sql.type.Texts}, {@link
 * io.thermocline.sql.type.Numbers} and {@link io.thermocline.sql.type.DateTimes}; the codecs rely on them.
 *
 * <p>{@link io.thermocline.sql.type.KeyCodec} and {@link io.thermocline.sql.type.ValueCodec} define stored formats.
 * Only the byte reader and writer have state; all else may be shared between threads.
 */
@NullMarked
package io.thermocline.sql.type;

import org.jspecify.annotations.NullMarked;
