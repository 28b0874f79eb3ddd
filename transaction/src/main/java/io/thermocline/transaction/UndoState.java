package io.thermocline.transaction;

/**
 * What a checkpoint records of one slot's undo log. Offsets are -1 where there is no such record.
 *
 * @param lastRecord the newest record of the open transaction
 * @param lastGarbage the newest record that leaves garbage
 * @param garbageDone the garbage of all records below this offset is gone
 * @param firstBlock no block below this number is left in the undo tree
 * @param tail the last block, up to {@code end}; empty if no restart would read it
 */
public record UndoState(
        int slot, long end, long lastRecord, long lastGarbage, long garbageDone, long firstBlock, byte[] tail) {}
