/**
 * Work memory, temporary files, and the few structures that the operators build on them.
 *
 * <p>A database has one {@link io.thermocline.sql.spill.Spill}. Each operator that gathers rows has a {@link
 * io.thermocline.sql.spill.Workspace}: an account of memory and at most one file. Whatever is built there is gone when
 * the workspace is cleared, so no failure needs more tidying than that.
 *
 * <pre>
 * RowTape      rows by position            in memory, then on a Tape
 * Sorter       entries in key order        in memory, then in runs on Tapes
 * HashTable    entries by key              in memory only: it refuses when full
 * LookupTable  entries by key              a HashTable, then indexed runs on Tapes
 * Tape         entries in the order added  in the workspace's file
 * </pre>
 *
 * <p>An {@link io.thermocline.sql.spill.Entry} is a key and a value as bytes. Keys come from {@code KeyCodec}, so
 * comparing bytes compares values, and no key is the start of another. Everything starts small and grows by doubling.
 * Only {@code Spill} may be shared between threads.
 */
@NullMarked
package io.thermocline.sql.spill;

import org.jspecify.annotations.NullMarked;
