package io.thermocline.cli.transfer;

import io.thermocline.cli.csv.CsvRow;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** A column of the file, and where its values go. */
record Target(Field field, ColumnDef column, ValueReader reader) {
    /** {@code quotesEverything} is as {@link Survey} found it. */
    @Nullable
    Object valueIn(CsvRow row, Rows rows, boolean quotesEverything) {
        String text = textIn(row, rows, quotesEverything);
        try {
            return text == null ? null : reader.read(text);
        } catch (SqlException e) {
            throw Field.placed(field.place(row.lineOf(field.index())), e);
        }
    }

    private @Nullable String textIn(CsvRow row, Rows rows, boolean quotesEverything) {
        int index = field.index();
        TypeKind kind = column.type().kind();
        if (kind.isText()) {
            return rows.text(row, index, !quotesEverything || column.notNull());
        }
        String value = rows.value(row, index);
        // A json value keeps its blanks, as text does.
        return value != null && kind == TypeKind.JSON ? rows.text(row, index, true) : value;
    }
}
