package io.thermocline;

import io.thermocline.transaction.Txn;

/** A point in a transaction to which it can {@linkplain Transaction#rollbackTo roll back}. */
public final class Savepoint {
    final Txn.Savepoint point;
    /** Orders the savepoints and cursors of one transaction. */
    final long number;

    final Transaction owner;

    Savepoint(Txn.Savepoint point, long number, Transaction owner) {
        this.point = point;
        this.number = number;
        this.owner = owner;
    }
}
