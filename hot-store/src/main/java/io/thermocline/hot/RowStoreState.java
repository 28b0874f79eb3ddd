package io.thermocline.hot;

import io.thermocline.btree.TreeState;
import org.jspecify.annotations.Nullable;

/**
 * What a checkpoint records of a row store.
 *
 * @param upper the hot tree, or the only one
 * @param coldCeiling no key of the cold tree is greater; null if it never held one
 */
public record RowStoreState(TreeState upper, TreeState cold, byte @Nullable [] coldCeiling) {
    public static final RowStoreState EMPTY = new RowStoreState(TreeState.EMPTY, TreeState.EMPTY, null);
}
