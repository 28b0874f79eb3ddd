package io.thermocline.cli.shell;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.CopyChannel;
import io.thermocline.sql.syntax.ScriptReader;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** The shell's {@code STDIN} and {@code STDOUT} for {@code COPY}: the lines after the statement, and its own output. */
record InlineCopy(@Nullable ScriptReader script, Writer out) implements CopyChannel {
    @Override
    public Reader receive(int columns) throws IOException {
        if (script == null) {
            throw SqlException.unsupported("COPY FROM STDIN outside a script")
                    .withHint("Put the rows after it in a file for -f, or use thermocline import.");
        }
        return script.inlineData();
    }

    @Override
    public Writer send(int columns) {
        return new FilterWriter(out) {
            @Override
            public void close() throws IOException {
                flush();
            }
        };
    }
}
