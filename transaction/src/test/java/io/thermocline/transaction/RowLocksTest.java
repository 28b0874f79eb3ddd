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
            // A wait that times out at once leaves its waiter in the queue, as one that still sleeps would be.
            RowLocks.Waiter bystander = locks.join(3, store, heldByOne, Duration.ZERO);
            assertThatThrownBy(() -> locks.await(bystander, 1, 0, false)).hasMessageContaining("timeout");
            RowLocks.Waiter one = locks.join(1, store, heldByTwo, Duration.ZERO);
            assertThatThrownBy(() -> locks.await(one, 2, 0, false)).hasMessageContaining("timeout");

            locks.release(99, true);

            RowLocks.Waiter two = locks.join(2, store, heldByOne, Duration.ZERO);
            assertThatThrownBy(() -> locks.await(two, 1, 0, false)).hasMessageContaining("deadlock");
        }
    }
}
