/**
 * The commands {@code import} and {@code export}. Both stream, and hold one row at a time.
 *
 * <p>{@code Mapping} pairs the columns of the file with those of the table. An import then reads its file twice. {@code
 * Survey} is the first pass: it checks the shape of the rows and gathers what each column's values prove, in a {@code
 * ColumnSurvey}. {@code Conventions} draws the conclusions, a decimal mark or an order of day and month, or else
 * refuses to guess. In the second pass {@code ValueReader} converts each field and {@code Loader} inserts the row.
 * {@code Importer} leads through these steps, all in one transaction.
 */
@NullMarked
package io.thermocline.cli.transfer;

import org.jspecify.annotations.NullMarked;
