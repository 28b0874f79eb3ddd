/**
 * CSV and TSV as records of text, with no knowledge of types or databases. FastCSV does the splitting and quoting.
 *
 * <p>The rules are PostgreSQL's: an empty field is NULL, and {@code ""} is the empty string. {@link
 * io.thermocline.cli.csv.CsvInput} reads {@link io.thermocline.cli.csv.CsvRow}s, and remembers which fields were
 * quoted. {@link io.thermocline.cli.csv.Sniffer} finds a file's {@link io.thermocline.cli.csv.Layout}. {@link
 * io.thermocline.cli.csv.CsvOutput} writes.
 *
 * <p>The invariant: whatever reading tidies up (spaces, empty rows, line ends, a title), writing for a file protects,
 * so that every value comes back as it was.
 */
@NullMarked
package io.thermocline.cli.csv;

import org.jspecify.annotations.NullMarked;
