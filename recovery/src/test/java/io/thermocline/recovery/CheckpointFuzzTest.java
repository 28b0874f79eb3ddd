package io.thermocline.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.btree.TreeState;
import io.thermocline.hot.RowStoreState;
import io.thermocline.io.DamageException;
import io.thermocline.io.Mutations;
import io.thermocline.log.LogPoint;
import io.thermocline.transaction.BacklogState;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.StoreState;
import io.thermocline.transaction.TransactionState;
import io.thermocline.transaction.UndoState;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

final class CheckpointFuzzTest {
    private static final TreeState TREE = new TreeState(7, 3);
    private static final byte[] VALID = new Checkpoint(
                    new LogPoint(900, 5),
                    800,
                    new TransactionState(
                            9,
                            2,
                            3,
                            TREE,
                            new BacklogState(TREE, 1),
                            List.of(new UndoState(0, 40, 0, -1, 0, 0, new byte[40])),
                            List.of(new StoreState(
                                    2, 1, StoreKind.TIERED, false, new RowStoreState(TREE, TREE, new byte[9]), TREE))))
            .encode();

    @Property(seed = "1", tries = 10_000)
    void aRecordIsReadOrCalledDamaged(@ForAll Random random) {
        byte[] bytes = Mutations.of(VALID, random);
        try {
            assertThat(Checkpoint.decode(bytes).encode().length).isLessThanOrEqualTo(bytes.length);
        } catch (DamageException e) {
            assertThat(e).hasMessageContaining("checkpoint record");
        }
    }
}
