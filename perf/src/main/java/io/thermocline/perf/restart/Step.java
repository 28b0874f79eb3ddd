package io.thermocline.perf.restart;

import io.thermocline.perf.harness.Client;
import java.io.Serializable;
import java.sql.SQLException;

/**
 * The work of one child JVM on a table of {@code rows} rows.
 *
 * @param amount seconds for {@link Kind#CHECKPOINTS}, and rounds for {@link Kind#REPLAY}
 */
record Step(Kind kind, String directory, long rows, String memory, int amount) implements Serializable {
    static final int ROW_BYTES = 500;

    enum Kind {
        LOAD,
        /** Reads one row, and waits to be killed, so that the next opening has the same to do. */
        OPEN,
        /** Opens without JDBC, to choose the number of threads. */
        REPLAY,
        /** Updates, and tells the rates within checkpoints and between them. */
        CHECKPOINTS,
        /** Updates, and tells when to kill it. */
        CRASH
    }

    Client connect() throws SQLException {
        return new Client(directory, memory);
    }

    Step next(Kind nextKind, int nextAmount) {
        return new Step(nextKind, directory, rows, memory, nextAmount);
    }
}
