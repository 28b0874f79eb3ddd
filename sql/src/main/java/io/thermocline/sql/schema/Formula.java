package io.thermocline.sql.schema;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * SQL that the schema keeps: a default, a check or a view's query. It stays as it was written, and with it what its names
 * meant then, so that neither a renaming nor the search path changes its meaning.
 */
public record Formula(String text, List<Reference> references) {
    /**
     * A relation that the text names.
     *
     * @param schema as it was spelt, if it was
     * @param columnNames by number, with an empty name for a dropped column
     * @param columnsUsed the numbers of the columns that it cannot do without
     */
    public record Reference(
            @Nullable String schema, String name, long relationId, List<String> columnNames, Set<Integer> columnsUsed) {}
}
