package io.thermocline.sql.operator;

import io.thermocline.sql.spill.Entries;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.Sorter;
import io.thermocline.sql.spill.Workspace;
import org.jspecify.annotations.Nullable;

/** Takes in rows, and then gives them back in the order of their keys; equal ones in the order they came. */
final class SortedRows {
    final Packer packer;
    private final Sorter sorter;
    private @Nullable Entries sorted;

    SortedRows(Workspace workspace, Packer packer) {
        this.packer = packer;
        this.sorter = new Sorter(workspace);
    }

    void keepOnly(long count) {
        sorter.keepOnly(count);
    }

    void add() {
        addKeyed(packer.key());
    }

    /** Runs an operator, and adds each of its rows. */
    void addAll(Operator source) {
        source.open();
        while (source.next()) {
            add();
        }
        source.close();
    }

    /** Adds the current row, whose key the packer has just made. */
    void addKeyed(Entry key) {
        if (sorter.wants(key)) {
            sorter.add(packer.withSlots());
        }
    }

    /** The next row, still packed. The first call ends the taking in. */
    @Nullable
    Entry next() {
        if (sorted == null) {
            sorted = sorter.sorted();
        }
        return sorted.next();
    }

    void clear() {
        sorted = null;
        sorter.clear();
        packer.trim();
    }
}
