/**
 * Tables and indexes on the engine's stores: how rows and entries are laid out, and the operators that read and change
 * them.
 *
 * <p>A table is a tree from its primary key, or a hidden row number, to the whole {@code Row}. A secondary index is a
 * tree from its columns to that key. Both change in the same transaction, so one view sees them agree.
 *
 * <p>A statement finds its rows in one view, which its own writes do not enter. It then changes each on condition that
 * nobody else has since. In read committed a row that did change is locked, and the statement's conditions are tested
 * again on the newest version; one that moved to another key makes the statement {@code Restart}. A row's lock covers its
 * index entries, so those are written blindly. Foreign keys are settled at the end of the statement, by {@code Writes}.
 */
@NullMarked
package io.thermocline.sql.table;

import org.jspecify.annotations.NullMarked;
