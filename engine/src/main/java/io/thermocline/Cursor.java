package io.thermocline;

import io.thermocline.catalog.TableScan;
import io.thermocline.io.SqlState;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a scan, as they were when it began. Later changes do not show, not even those of its own transaction. It
 * closes by itself after its last row, and when its transaction ends.
 */
public final class Cursor implements AutoCloseable {
    private final Transaction transaction;
    final TableScan scan;
    final long number;
    private volatile TableScan.@Nullable Row row;
    private volatile boolean exhausted;

    Cursor(Transaction transaction, TableScan scan, long number) {
        this.transaction = transaction;
        this.scan = scan;
        this.number = number;
    }

    /** Moves to the next row, and returns whether there is one. */
    public boolean next() {
        if (exhausted) {
            return false;
        }
        TableScan.Row next = transaction.call(_ -> scan.next());
        row = next;
        if (next == null) {
            exhausted = true;
            close();
        }
        return next != null;
    }

    public byte[] key() {
        return current().key();
    }

    public byte[] value() {
        return current().value();
    }

    private TableScan.Row current() {
        TableScan.Row current = row;
        if (current == null) {
            throw new ThermoclineException(
                    SqlState.INVALID_CURSOR_STATE, "the cursor is not at a row; call next() first");
        }
        return current;
    }

    @Override
    public void close() {
        transaction.forget(this);
    }
}
