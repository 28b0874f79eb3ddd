package io.thermocline.sql.schema;

import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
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

    public ColumnDef withLabels(String name, @Nullable String comment) {
        return new ColumnDef(number, name, type, notNull, defaultValue, identity, missing, dropped, comment);
    }

    public ColumnDef withType(SqlType type) {
        return new ColumnDef(number, name, type, notNull, defaultValue, identity, missing, dropped, comment);
    }

    public ColumnDef withNotNull(boolean notNull) {
        return new ColumnDef(number, name, type, notNull, defaultValue, identity, missing, dropped, comment);
    }

    public ColumnDef withDefault(@Nullable Formula defaultValue, Identity identity) {
        return new ColumnDef(number, name, type, notNull, defaultValue, identity, missing, dropped, comment);
    }

    public ColumnDef withMissing(@Nullable Object missing) {
        return new ColumnDef(number, name, type, notNull, defaultValue, identity, missing, dropped, comment);
    }

    /** Only the type stays, by which readers pass over its stored values. */
    ColumnDef asDropped() {
        return new ColumnDef(number, "", type, false, null, Identity.NONE, null, true, null);
    }

    /** The columns with this one in the place of its number, which may be the next free one. */
    List<ColumnDef> placedIn(List<ColumnDef> columns) {
        List<ColumnDef> result = new ArrayList<>(columns);
        if (number == result.size()) {
            result.add(this);
        } else {
            result.set(number, this);
        }
        return List.copyOf(result);
    }
}
