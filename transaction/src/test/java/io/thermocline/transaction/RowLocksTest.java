package io.thermocline.transaction;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.btree.NodeFormat;
import io.thermocline.buffer.BufferPool;
import io.thermocline.buffer.MemoryPageStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.Sizes;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class RowLocksTest {
    @Test
    void aWaiterWithAnOutdatedViewOfTheRowStillFindsItsDeadlock() {
        try (BufferPool pool = new BufferPool(64, new NodeFormat(), new MemoryPageStore(), 1, new ManualScheduler());
                TransactionManager manager = new TransactionManager(pool, TransactionState.EMPTY, 4096, Sizes.GIB)) {
            Store store = manager.stores().open(StoreState.empty(1, 1, StoreKind.MEMORY));
            RowLocks locks = manager.locks;
            byte[] heldByOne = {1};
            byte[] heldByTwo = {2};
            Txn one = begin(manager);
            Txn two = begin(manager);
            Txn bystander = begin(manager);
            // It stays in the queue after its timeout, and has told the queue who holds the row.
            RowLocks.Queue queueOfOne = locks.join(bystander, store, heldByOne);
            bystander.setLockTimeout(Duration.ZERO);
            assertThatThrownBy(() -> locks.await(waiter(bystander), queueOfOne, one.id(), 0, false))
                    .hasMessageContaining("timeout");

            one.whileWaiting(() -> {
                locks.release(99, true);
                locks.await(waiter(two), locks.join(two, store, heldByOne), one.id(), 0, false);
            });
            RowLocks.Queue queueOfTwo = locks.join(one, store, heldByTwo);
            assertThatThrownBy(() -> locks.await(waiter(one), queueOfTwo, two.id(), 0, false))
                    .hasMessageContaining("deadlock");
        }
    }

    private static Txn begin(TransactionManager manager) {
        return manager.begin(
                new TransactionSettings(IsolationLevel.READ_COMMITTED, false, TransactionSettings.FOREVER));
    }

    private static LockWaits.Waiter waiter(Txn transaction) {
        return transaction.manager.waits.newWaiter(transaction, LockWaits.ROW);
    }
}
