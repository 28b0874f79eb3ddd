package io.thermocline.sql.system;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** A built-in view. Its columns are names with space between them, each of text unless a colon and a type follow it. */
final class SystemView {
    private static final Map<String, SqlType> TYPES = Map.of(
            "integer", SqlType.INTEGER,
            "bigint", SqlType.BIGINT,
            "boolean", SqlType.BOOLEAN,
            "timestamptz", SqlType.TIMESTAMPTZ,
            "texts", SqlType.arrayOf(SqlType.TEXT));

    private final String name;
    private final String columns;
    private final Function<VirtualTable.Reading, Stream<Facts>> rows;

    /** One that follows from the definitions alone. */
    SystemView(String name, String columns, Function<Dictionary, Stream<Facts>> rows) {
        this(reading -> rows.apply(reading.dictionary()), name, columns);
    }

    private SystemView(Function<VirtualTable.Reading, Stream<Facts>> rows, String name, String columns) {
        this.name = name;
        this.columns = columns;
        this.rows = rows;
    }

    /** One of the running database. */
    static SystemView live(String name, String columns, Function<VirtualTable.Reading, Stream<Facts>> rows) {
        return new SystemView(rows, name, columns);
    }

    VirtualTable define(long id, long schemaId) {
        List<ColumnDef> defined = new ArrayList<>();
        for (String column : columns.strip().split("\\s+", -1)) {
            String[] parts = column.split(":", -1);
            SqlType type = parts.length == 1 ? SqlType.TEXT : requireNonNull(TYPES.get(parts[1]));
            defined.add(ColumnDef.plain(defined.size(), parts[0], type));
        }
        return new VirtualTable(
                id,
                schemaId,
                name,
                List.copyOf(defined),
                reading -> rows.apply(reading).map(facts -> facts.toRow(defined, reading.columnsUsed())));
    }

    /** The relations of one kind, by schema and name. */
    static <T extends Relation> Stream<T> all(Dictionary dictionary, Class<T> kind) {
        return dictionary.schemas().stream()
                .flatMap(schema -> dictionary.relationsIn(schema.id()).stream())
                .filter(kind::isInstance)
                .map(kind::cast);
    }
}
