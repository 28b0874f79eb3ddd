package io.thermocline.sql.session;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;

/** Where {@code COPY} finds its {@code STDIN} and {@code STDOUT}. */
public interface CopyChannel {
    /** The text to load. It is read up to its end or an end marker, and then closed; but not closed after an error. */
    Reader receive(int columns) throws IOException;

    /** Takes a whole row with each write, and is closed after the last. */
    Writer send(int columns) throws IOException;
}
