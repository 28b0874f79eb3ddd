package io.thermocline.sql.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A view. */
public record ViewDef(
        long id,
        long schemaId,
        String name,
        List<ColumnDef> columns,
        Formula query,
        @Nullable String comment) implements Relation {
    @Override
    public List<Formula> formulas() {
        return List.of(query);
    }

    @Override
    public ViewDef withLabels(long schemaId, String name, @Nullable String comment) {
        return new ViewDef(id, schemaId, name, columns, query, comment);
    }

    public ViewDef withColumn(ColumnDef column) {
        return new ViewDef(id, schemaId, name, column.placedIn(columns), query, comment);
    }
}
