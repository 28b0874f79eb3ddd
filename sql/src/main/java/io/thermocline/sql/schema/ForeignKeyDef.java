package io.thermocline.sql.schema;

import io.thermocline.sql.syntax.TableElement;
import java.util.List;

/**
 * A foreign key, which the referencing table holds.
 *
 * @param parentIndexId a unique index on exactly {@code parentColumns}, in any order
 */
public record ForeignKeyDef(
        String name,
        long tableId,
        List<Integer> columns,
        long parentId,
        List<Integer> parentColumns,
        long parentIndexId,
        boolean matchFull,
        TableElement.Action onDelete,
        TableElement.Action onUpdate) {
    /** The same key, held by another table. */
    public ForeignKeyDef ofTable(long tableId) {
        return new ForeignKeyDef(
                name, tableId, columns, parentId, parentColumns, parentIndexId, matchFull, onDelete, onUpdate);
    }

    public ForeignKeyDef withName(String name) {
        return new ForeignKeyDef(
                name, tableId, columns, parentId, parentColumns, parentIndexId, matchFull, onDelete, onUpdate);
    }
}
