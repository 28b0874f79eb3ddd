package io.thermocline.sql.schema;

import io.thermocline.sql.type.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table or view.
 *
 * @param number its place in a stored row, from 0. A dropped column keeps its place, so that no row is rewritten
 * @param defaultValue for a serial or identity column, a call of {@code nextval}
 * @param missing its value in the rows that were stored before it was added
 */
public record ColumnDef(
        int number,
        String name,
        SqlType type,
        boolean notNull,
        @Nullable Formula defaultValue,
        Identity identity,
        @Nullable Object missing,
        boolean dropped,
        @Nullable String comment) {
    public enum Identity {
        NONE,
        BY_DEFAULT,
        ALWAYS
    }

    public static ColumnDef plain(int number, String name, SqlType type) {
        return new ColumnDef(number, name, type, false, null, Identity.NONE, null, false, null);
    }
}
