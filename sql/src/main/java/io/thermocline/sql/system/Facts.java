package io.thermocline.sql.system;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.swizzling.Frames;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A row of a system view, by column name. A column that goes unmentioned has its default, or is null. */
public final class Facts {
    private final Map<String, @Nullable Object> values = new HashMap<>();

    public Facts with(String column, @Nullable String text) {
        values.put(column, text);
        return this;
    }

    public Facts with(String column, long number) {
        values.put(column, number);
        return this;
    }

    Facts with(String column, boolean yes) {
        return with(column, yes ? "YES" : "NO");
    }

    Facts with(String column, Enum<?> constant) {
        return with(column, constant.name().replace('_', ' '));
    }

    public Facts withValue(String column, @Nullable Object value) {
        values.put(column, value);
        return this;
    }

    Facts withUnlessZero(String column, long number) {
        return number == 0 ? this : with(column, number);
    }

    /** As bytes. */
    Facts withPages(String column, long pages) {
        return with(column, pages * Frames.PAGE_BYTES);
    }

    public Facts withTime(String column, @Nullable Instant time) {
        return withValue(column, time == null ? null : time.truncatedTo(ChronoUnit.MICROS));
    }

    /** For what is costly: it is computed only if the statement names the column. */
    public Facts withLazy(String column, Supplier<@Nullable Object> value) {
        return withValue(column, value);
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
    Object[] toRow(List<ColumnDef> columns, Set<Integer> used) {
        return columns.stream()
                .map(column -> values.get(column.name()) instanceof Supplier<?> lazy
                        ? used.contains(column.number()) ? lazy.get() : null
                        : values.getOrDefault(column.name(), column.missing()))
                .toArray();
    }
}
