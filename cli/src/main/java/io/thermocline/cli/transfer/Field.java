package io.thermocline.cli.transfer;

import io.thermocline.cli.text.Display;
import io.thermocline.sql.SqlException;

/**
 * A column of the file.
 *
 * @param index from 0
 * @param heading as the header has it; empty if it has none
 */
record Field(String file, int index, String heading) {
    /** Its heading, or what stands in for one. */
    String label() {
        return heading.isEmpty() ? "column" + (index + 1) : heading;
    }

    String place(long line) {
        return file + ", line " + line + ", column " + (index + 1)
                + (heading.isEmpty() ? "" : " (" + Display.excerpt(heading) + ")");
    }

    /** The same error, with its place in front. */
    static SqlException placed(String place, SqlException error) {
        SqlException placed = new SqlException(error.state(), place + ": " + error.getMessage());
        placed.initCause(error);
        return placed.withDetail(error.detail()).withHint(error.hint());
    }
}
