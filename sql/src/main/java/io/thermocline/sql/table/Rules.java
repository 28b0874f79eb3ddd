package io.thermocline.sql.table;

import io.thermocline.sql.expression.Expr;
import java.util.List;

/**
 * What one statement must uphold in one table that it may change, directly or by a cascade.
 *
 * @param outgoing the table's foreign keys that the statement can break
 * @param incoming likewise, those that refer to it
 */
public record Rules(StoredTable table, List<Check> checks, List<ForeignKey> outgoing, List<ForeignKey> incoming) {
    /** In the condition, the index of a slot is the number of a column. */
    public record Check(String name, Expr condition, int slotCount) {}
}
