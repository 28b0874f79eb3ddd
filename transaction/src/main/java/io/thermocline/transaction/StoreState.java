package io.thermocline.transaction;

import io.thermocline.btree.TreeState;
import io.thermocline.hot.RowStoreState;

/** What a checkpoint records of a store. */
public record StoreState(int id, int space, StoreKind kind, RowStoreState rows, TreeState largeValues) {
    public static StoreState empty(int id, int space, StoreKind kind) {
        return new StoreState(id, space, kind, RowStoreState.EMPTY, TreeState.EMPTY);
    }
}
