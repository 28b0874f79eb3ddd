package io.thermocline.sql.schema;

import io.thermocline.sql.syntax.ColumnMentions;
import java.util.Set;

/** A {@code CHECK} constraint. Its text uses the present names of the table's columns. */
public record CheckDef(String name, Formula condition) {
    public Set<String> columnNames() {
        return new ColumnMentions(condition.text()).names();
    }
}
