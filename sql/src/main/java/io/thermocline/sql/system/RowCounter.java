package io.thermocline.sql.system;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.RefusedException;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.TransactionManager;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.time.Duration;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Counts partitions' committed rows for one reading of {@code sys.partitions}, without waiting for anybody. */
final class RowCounter {
    /** A larger partition is estimated from a few of its pages: 8 MiB. */
    private static final long MAX_PAGES_TO_COUNT = 2048;

    private static final long FEW_PAGES = 16;

    /** So are the remaining partitions, once this much has been read: 256 MiB. */
    private static final long MAX_PAGES_IN_ALL = 65_536;

    private static final TransactionSettings IMPATIENT =
            new TransactionSettings(IsolationLevel.READ_COMMITTED, false, Duration.ZERO);

    private final Instance instance;
    private long pagesLeft = MAX_PAGES_IN_ALL;

    RowCounter(Instance instance) {
        this.instance = instance;
    }

    /** Null if the partition cannot be read now: its tablespace is offline or about to be, or it has just been dropped. */
    @Nullable
    Long count(PartitionDef partition) {
        return count(partition, MAX_PAGES_TO_COUNT);
    }

    /** Quicker, and rougher for all but the smallest. What cannot be read counts as empty. */
    long estimate(PartitionDef partition) {
        return requireNonNullElse(count(partition, FEW_PAGES), 0L);
    }

    private @Nullable Long count(PartitionDef partition, long maxPages) {
        TransactionManager transactions = instance.storage().transactions();
        // One of its own, so that the reader's does not hold off OFFLINE for every tablespace that it has listed.
        Txn onlooker = transactions.begin(IMPATIENT);
        try (View view = onlooker.latest()) {
            instance.engine().catalog().tablespace(partition.space()).enter(onlooker, false);
            Store store = transactions.stores().find(partition.store());
            if (store == null) {
                return null;
            }
            if (store.pages() > Math.min(maxPages, pagesLeft)) {
                // Seeded, so that the figure does not wander while the rows stay the same.
                return store.estimateRows(new SplittableRandom(store.id()));
            }
            pagesLeft -= store.pages();
            return view.count(store);
        } catch (RefusedException e) {
            return null;
        } finally {
            onlooker.rollback();
        }
    }
}
