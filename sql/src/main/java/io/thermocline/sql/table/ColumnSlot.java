package io.thermocline.sql.table;

import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.Slot;
import java.util.BitSet;
import java.util.List;

/** The slot that holds a column of a table's row. */
public record ColumnSlot(int column, Slot slot) {
    /** Those of {@code all} whose slots are {@code needed}. */
    public static List<ColumnSlot> among(List<ColumnSlot> all, BitSet needed) {
        return all.stream().filter(each -> needed.get(each.slot.index())).toList();
    }

    static void fill(List<ColumnSlot> slots, Row row, Frame frame) {
        for (int i = 0; i < slots.size(); i++) {
            slots.get(i).slot.set(frame, row.get(slots.get(i).column));
        }
    }
}
