package io.thermocline.btree;

import io.thermocline.swizzling.Swip;

/** What a checkpoint records of a tree. */
public record TreeState(long rootPageId, long pages) {
    public static final TreeState EMPTY = new TreeState(Swip.NONE, 0);
}
