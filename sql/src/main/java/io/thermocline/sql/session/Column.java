package io.thermocline.sql.session;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.type.SqlType;
import org.jspecify.annotations.Nullable;

/**
 * A column of a result.
 *
 * @param table where it comes from, if it is a table's column as it stands
 * @param source that column
 */
public record Column(
        String name,
        SqlType type,
        @Nullable TableDef table,
        @Nullable ColumnDef source) {}
