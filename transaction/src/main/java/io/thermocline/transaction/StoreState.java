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

    /** A store has up to three trees. */
    public enum Tree {
        UPPER,
        COLD,
        LARGE_VALUES
    }

    public TreeState stateOf(Tree tree) {
        return switch (tree) {
            case UPPER -> rows.upper();
            case COLD -> rows.cold();
            case LARGE_VALUES -> largeValues;
        };
    }

    /** What marks a tree's pages: from 1 to 65,535, and the same only for stores whose ids lie far apart. */
    public short tagOf(Tree tree) {
        return (short) (1 + (3L * id + tree.ordinal()) % 0xFFFF);
    }
}
