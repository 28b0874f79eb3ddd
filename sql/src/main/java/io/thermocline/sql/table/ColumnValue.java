package io.thermocline.sql.table;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Frame;
import java.util.List;

/** What to put in a column. */
public record ColumnValue(int column, Expr value) {
    static void assign(List<ColumnValue> values, Row row, Frame frame) {
        for (int i = 0; i < values.size(); i++) {
            row.set(values.get(i).column, values.get(i).value.eval(frame));
        }
    }
}
