package io.thermocline.cli.demo;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/** What each balance should be. It lies outside the heap, so that a small heap serves any {@code --memory}. */
final class Ledger implements AutoCloseable {
    private static final VarHandle CHANGE = JAVA_INT.arrayElementVarHandle();

    private final Arena arena;
    private final MemorySegment changes;
    private final long accounts;

    @SuppressWarnings("MustBeClosedChecker") // The ledger owns the arena until close().
    Ledger(long accounts) {
        this.arena = Arena.ofShared();
        this.changes = arena.allocate(JAVA_INT, accounts);
        this.accounts = accounts;
    }

    long accounts() {
        return accounts;
    }

    void add(long account, int amount) {
        int _ = (int) CHANGE.getAndAdd(changes, 0L, account, amount);
    }

    long balance(long account) {
        return Account.OPENING_BALANCE + changes.getAtIndex(JAVA_INT, account);
    }

    @Override
    public void close() {
        arena.close();
    }
}
