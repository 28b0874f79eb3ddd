package io.thermocline;

import io.thermocline.transaction.Txn;
import org.jspecify.annotations.Nullable;

/** A point in a transaction to which it can {@linkplain Transaction#rollbackTo roll back}. */
public final class Savepoint {
    final Txn.Savepoint point;
    /** Orders the savepoints and cursors of one transaction. */
    final long number;

    /** The savepoint that was the latest when this one was set. */
    final @Nullable Savepoint previous;

    Savepoint(Txn.Savepoint point, long number, @Nullable Savepoint previous) {
        this.point = point;
        this.number = number;
        this.previous = previous;
    }
}
