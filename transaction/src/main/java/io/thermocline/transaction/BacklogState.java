package io.thermocline.transaction;

import io.thermocline.btree.TreeState;

/** What a checkpoint records of the changes that wait for spaces to return. */
public record BacklogState(TreeState tree, long nextSequence) {
    static final BacklogState EMPTY = new BacklogState(TreeState.EMPTY, 0);
}
