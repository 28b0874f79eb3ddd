package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.syntax.Identifiers;
import java.util.List;
import java.util.stream.Stream;

/**
 * One mention of a table in a statement, and the slots of its rows.
 *
 * @param partition the id of the one partition that the statement names, or {@link #WHOLE}
 * @param key gets a row's key in its table, for a statement that changes or locks it
 * @param image gets the row as it is stored, for a statement that changes it
 */
public record TableUse(
        StoredTable table, String alias, long partition, List<ColumnSlot> columns, Slot key, Slot image) {
    public static final long WHOLE = 0;

    public List<Slot> slots() {
        return Stream.concat(columns.stream().map(ColumnSlot::slot), Stream.of(key, image))
                .toList();
    }

    byte[] key(Frame frame) {
        return (byte[]) requireNonNull(key.eval(frame));
    }

    /** Puts another version of the row in its place. */
    void reload(ValueBuffer version, Row row, Frame frame) {
        byte[] bytes = version.toArray();
        image.set(frame, bytes);
        row.load(bytes);
        ColumnSlot.fill(columns, row, frame);
    }

    @Override
    public String toString() {
        String name = table.definition().name();
        return Identifiers.quote(name) + (alias.equals(name) ? "" : " " + Identifiers.quote(alias));
    }
}
