package io.thermocline.cli.csv;

import org.jspecify.annotations.Nullable;

/**
 * How a file is arranged.
 *
 * @param first the header, or without one, the first row
 * @param title the first of the rows above the header, if there are any
 * @param lineEnd what ends the first line
 */
public record Layout(
        char separator,
        CsvRow first,
        boolean hasHeader,
        @Nullable CsvRow title,
        String lineEnd) {}
