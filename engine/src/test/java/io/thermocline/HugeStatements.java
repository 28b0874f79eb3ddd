package io.thermocline;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.catalog.Engine;
import io.thermocline.io.Sizes;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.Storage;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Outcome;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.RowLock;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.nio.file.Path;
import java.time.Duration;

/** Does to 500 MB of rows what SQL's statements would, each time in one serializable transaction. */
final class HugeStatements {
    private static final int ROWS = 500_000;
    private static final int ROW_BYTES = 1000;
    private static final TransactionSettings SERIALIZABLE =
            new TransactionSettings(IsolationLevel.SERIALIZABLE, true, Duration.ZERO);

    private interface RowStep {
        Outcome apply(Txn transaction, View view, byte[] key);
    }

    private final Storage storage;
    private final Store store;
    private final ValueBuffer newest = new ValueBuffer();

    private HugeStatements(Storage storage) {
        this.storage = storage;
        Txn transaction = storage.transactions().begin(SERIALIZABLE);
        this.store = transaction.createStore(1, StoreKind.TIERED);
        for (long key = 0; key < ROWS; key++) {
            storage.throttle();
            assertThat(transaction.putIfAbsent(store, Keys.of(key), Rows.value(key, ROW_BYTES), newest))
                    .isTrue();
        }
        transaction.commit();
    }

    static void run(Path directory) {
        try (Engine engine =
                new Engine(directory, Platform.local(), Budget.of(32 * Sizes.MIB), Engine.DEFAULT_UNDO_LIMIT_BYTES)) {
            new HugeStatements(engine.storage()).lockAndChange();
        }
    }

    private void lockAndChange() {
        for (RowLock mode : RowLock.values()) {
            forEachRow((transaction, view, key) -> transaction.lock(view, store, key, mode, WhenLocked.WAIT, newest))
                    .commit();
        }
        forEachRow((transaction, view, key) -> transaction.remove(view, store, key, false, newest))
                .rollback();
        forEachRow((transaction, view, key) -> transaction.replace(view, store, key, new byte[ROW_BYTES], newest))
                .commit();
    }

    private Txn forEachRow(RowStep step) {
        Txn transaction = storage.transactions().begin(SERIALIZABLE);
        View view = transaction.view();
        int done = 0;
        for (RangeCursor rows = view.scan(store, null, null, false); rows.next(); ) {
            storage.throttle();
            done += step.apply(transaction, view, rows.key()) == Outcome.DONE ? 1 : 0;
        }
        assertThat(done).isEqualTo(ROWS);
        return transaction;
    }
}
