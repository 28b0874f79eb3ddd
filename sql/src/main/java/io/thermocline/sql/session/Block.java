package io.thermocline.sql.session;

import io.thermocline.sql.SqlException;
import java.time.Duration;

/**
 * The rules of transactions that a server's clients expect, beyond those of an embedded session: what they send together
 * is one transaction, and any error fails the whole of it.
 */
public final class Block {
    public enum Status {
        IDLE,
        OPEN,
        FAILED
    }

    private final Session session;
    private final SessionTransaction transaction;

    Block(Session session) {
        this.session = session;
        this.transaction = session.transaction;
    }

    /** Keeps the statements that follow in one transaction, unless they end it themselves. */
    public void beginImplicit() {
        transaction.implicit = true;
    }

    /** Commits that transaction, unless a {@code BEGIN} has taken it over. */
    public void endImplicit() {
        if (transaction.implicit) {
            try {
                if (!transaction.isExplicit()) {
                    session.commit();
                }
            } finally {
                transaction.implicit = false;
            }
        }
    }

    /** To be called for every error that the client is sent. */
    public void fail(SqlException cause) {
        transaction.implicit = false;
        session.cleanUp(() -> transaction.failWhole(cause));
    }

    public Status status() {
        return transaction.hasFailed() ? Status.FAILED : transaction.isExplicit() ? Status.OPEN : Status.IDLE;
    }

    /** Refuses if the transaction has failed. */
    public void requireUsable() {
        transaction.requireUsable();
    }

    /** Whether what is done now is committed only later. */
    public boolean isOpen() {
        return transaction.inBlock();
    }

    /** How long the client may leave a block idle. Zero is no limit. */
    public Duration idleTimeout() {
        return transaction.settings().idleTimeout();
    }
}
