package io.thermocline.sql.system;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A row of a system view, by column name. Most columns of these views are null, and those go unmentioned. */
final class Facts {
    private final Map<String, @Nullable Object> values = new HashMap<>();

    Facts with(String column, @Nullable String text) {
        values.put(column, text);
        return this;
    }

    Facts with(String column, long number) {
        values.put(column, number);
        return this;
    }

    Facts with(String column, boolean yes) {
        return with(column, yes ? "YES" : "NO");
    }

    /** Fills the columns {@code prefix_catalog}, {@code prefix_schema} and {@code prefix_name}. */
    Facts naming(String prefix, SchemaDef schema, String name) {
        return with(prefix + "_catalog", Dictionary.DATABASE)
                .with(prefix + "_schema", schema.name())
                .with(prefix + "_name", name);
    }

    Facts naming(String prefix, Dictionary dictionary, Relation relation) {
        return naming(prefix, dictionary.schema(relation.schemaId()), relation.name());
    }

    @Nullable
    Object[] toRow(List<ColumnDef> columns) {
        return columns.stream().map(column -> values.get(column.name())).toArray();
    }
}
