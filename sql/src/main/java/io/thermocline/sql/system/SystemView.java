package io.thermocline.sql.system;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.VirtualTable;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A built-in view. Its columns are names with space between them, each of text unless a colon and a type follow it. An equals sign and a default may come last. */
public final class SystemView {
    /** Besides those that SQL has a name for. */
    private static final Map<String, SqlType> TYPES = Map.of(
            "texts",
            SqlType.arrayOf(SqlType.TEXT),
            "oids",
            SqlType.arrayOf(SqlType.BIGINT),
            "smallints",
            SqlType.arrayOf(SqlType.SMALLINT),
            "vector",
            SqlType.VECTOR);

    private static final Pattern COLUMN = Pattern.compile("(\\w+)(?::(\\w+))?(?:=(\\S*))?");

    private final String name;
    private final String columns;
    private final Function<VirtualTable.Reading, Stream<Facts>> rows;

    /** One that follows from the definitions alone. */
    public SystemView(String name, String columns, Function<Dictionary, Stream<Facts>> rows) {
        this(reading -> rows.apply(reading.dictionary()), name, columns);
    }

    private SystemView(Function<VirtualTable.Reading, Stream<Facts>> rows, String name, String columns) {
        this.name = name;
        this.columns = columns;
        this.rows = rows;
    }

    /** One of the running database. */
    public static SystemView live(String name, String columns, Function<VirtualTable.Reading, Stream<Facts>> rows) {
        return new SystemView(rows, name, columns);
    }

    public VirtualTable define(long id, long schemaId) {
        List<ColumnDef> defined = new ArrayList<>();
        for (Matcher column = COLUMN.matcher(columns); column.find(); ) {
            String typeName = requireNonNullElse(column.group(2), "text");
            SqlType type = requireNonNullElseGet(TYPES.get(typeName), () -> SqlType.named(typeName, List.of()));
            defined.add(ColumnDef.plain(defined.size(), column.group(1), type)
                    .withMissing(column.group(3) == null ? null : read(type, column.group(3))));
        }
        return new VirtualTable(
                id,
                schemaId,
                name,
                List.copyOf(defined),
                reading -> rows.apply(reading).map(facts -> facts.toRow(defined, reading.columnsUsed())));
    }

    /** The relations of one kind, by schema and name. */
    public static <T extends Relation> Stream<T> all(Dictionary dictionary, Class<T> kind) {
        return dictionary.schemas().stream()
                .flatMap(schema -> dictionary.relationsIn(schema.id()).stream())
                .filter(kind::isInstance)
                .map(kind::cast);
    }

    public SystemView withColumn(String column) {
        return new SystemView(rows, name, columns + " " + column);
    }

    private static Object read(SqlType type, String text) {
        return switch (type.kind()) {
            case BOOLEAN -> text.equals("t");
            case TEXT -> text;
            case ARRAY -> List.of();
            default -> Long.valueOf(text);
        };
    }
}
