package io.thermocline.transaction;

import io.thermocline.btree.TreeState;
import io.thermocline.hot.RowStoreState;

/**
 * What a checkpoint records of a store.
 *
 * @param dropped all that is left to do with it is to free its pages
 */
public record StoreState(
        int id, int space, StoreKind kind, boolean dropped, RowStoreState rows, TreeState largeValues) {
    public static StoreState empty(int id, int space, StoreKind kind) {
        return new StoreState(id, space, kind, false, RowStoreState.EMPTY, TreeState.EMPTY);
    }
}
