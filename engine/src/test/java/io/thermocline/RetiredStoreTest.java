package io.thermocline;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.TransactionManager;
import io.thermocline.transaction.Txn;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What SQL needs to replace a partition's store under running transactions. */
class RetiredStoreTest {
    @Test
    void aCommitIsSeenByAllOnceOlderSnapshotsHaveEnded() {
        try (Site site = new Site().with(StoreKind.TIERED, 1)) {
            TransactionManager transactions = site.database.engine.storage().transactions();
            Transaction older = site.database.begin(Isolation.SNAPSHOT);
            Txn writer = site.begin();
            long id = writer.id();
            assertThat(transactions.isSeenByAll(id)).isFalse();
            writer.commit();
            assertThat(transactions.isSeenByAll(id)).isFalse();
            older.rollback();
            assertThat(transactions.isSeenByAll(id)).isTrue();
        }
    }

    @Test
    void aNotedWriteCompletesAWriteSkew() {
        try (Site site = new Site().with(StoreKind.TIERED, 2)) {
            Store store = site.t().open.require(Keys.of(0)).store();
            List<Txn> both = List.of(site.begin(), site.begin());
            for (int i = 0; i < 2; i++) {
                both.get(i).setIsolation(IsolationLevel.SERIALIZABLE);
                assertThat(both.get(i).get(store, Keys.of(i))).isNotNull();
                both.get(i).noteWrite(store, Keys.of(1 - i));
            }
            both.getFirst().commit();
            Site.assertRefused("40001", "serialize", both.getLast()::commit);
        }
    }
}
