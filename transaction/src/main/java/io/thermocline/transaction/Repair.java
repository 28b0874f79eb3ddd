package io.thermocline.transaction;

/**
 * A blind change that rollback, replay or purging makes to a store. Each may be repeated, so one that waits in the {@link
 * Backlog} need not leave it in the same instant as it is made. The order is part of the file format.
 */
enum Repair {
    /** Puts back an earlier version of a row. With none, it removes the row. */
    RESTORE_ROW,
    /** Replaces a row, or with none removes it, and frees the large value that it had. */
    REDO_ROW,
    /** Stores a part of a large value, under that part's key. */
    REDO_PART,
    /** Frees the large value that the given row refers to. */
    FREE_VALUE,
    /** Removes the row if it is deleted in every snapshot. */
    PURGE_ROW
}
