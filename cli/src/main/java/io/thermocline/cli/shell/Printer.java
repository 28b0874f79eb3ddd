package io.thermocline.cli.shell;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Prints one result as its rows arrive. */
interface Printer {
    void row(@Nullable Object[] values) throws IOException;

    /** Not called if the statement fails. */
    void end() throws IOException;
}
