package io.thermocline.hot;

import io.thermocline.btree.Leaf;

/** Drops the version headers that no snapshot needs any more. The transaction module supplies it. */
public interface RowTrimmer extends Leaf.Trimmer {
    /** Catches up with the snapshots that have ended. */
    void refresh();

    /** How much shorter a row that starts with this byte will be once it is trimmed. */
    int headerBytes(byte first);
}
