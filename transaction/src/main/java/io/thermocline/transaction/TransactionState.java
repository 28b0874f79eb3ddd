package io.thermocline.transaction;

import io.thermocline.btree.TreeState;
import java.util.List;

/** All that a checkpoint records of stores and transactions. */
public record TransactionState(
        long nextTransactionId,
        long nextValueId,
        int nextStoreId,
        TreeState undoTree,
        BacklogState backlog,
        List<UndoState> undoLogs,
        List<StoreState> stores) {
    public static final TransactionState EMPTY =
            new TransactionState(1, 1, 1, TreeState.EMPTY, BacklogState.EMPTY, List.of(), List.of());
}
