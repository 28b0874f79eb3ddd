package io.thermocline.sql.system;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A view of {@code information_schema}.
 *
 * @param columns names with space between them. A column is of text unless {@code :integer} follows its name
 */
record SystemView(String name, String columns, Function<Dictionary, Stream<Facts>> rows) {
    VirtualTable define(long id, long schemaId) {
        List<ColumnDef> defined = new ArrayList<>();
        for (String column : columns.strip().split("\\s+", -1)) {
            String bare = column.replace(":integer", "");
            defined.add(ColumnDef.plain(defined.size(), bare, bare.equals(column) ? SqlType.TEXT : SqlType.INTEGER));
        }
        return new VirtualTable(
                id,
                schemaId,
                name,
                List.copyOf(defined),
                dictionary -> rows.apply(dictionary).map(facts -> facts.toRow(defined)));
    }

    /** The relations of one kind, by schema and name. */
    static <T extends Relation> Stream<T> all(Dictionary dictionary, Class<T> kind) {
        return dictionary.schemas().stream()
                .flatMap(schema -> dictionary.relationsIn(schema.id()).stream())
                .filter(kind::isInstance)
                .map(kind::cast);
    }
}
