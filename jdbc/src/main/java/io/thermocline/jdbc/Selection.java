package io.thermocline.jdbc;

import io.thermocline.sql.function.LikePattern;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The tables and views that the arguments of a {@code DatabaseMetaData} method ask for. Null stands for any name.
 *
 * @param schemas whether a schema's name is wanted
 * @param tables whether a table's or view's name is wanted
 */
record Selection(Dictionary dictionary, Predicate<String> schemas, Predicate<String> tables) {
    static Selection like(
            JdbcConnection connection, @Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return new Selection(connection.dictionary(), within(catalog, like(schema)), like(table));
    }

    static Selection named(
            JdbcConnection connection, @Nullable String catalog, @Nullable String schema, @Nullable String table)
            throws SQLException {
        return new Selection(
                connection.dictionary(),
                within(catalog, name -> schema == null || schema.equals(name)),
                name -> table == null || table.equals(name));
    }

    /** Matches as {@code LIKE} does. */
    static Predicate<String> like(@Nullable String pattern) {
        return name -> pattern == null || LikePattern.matches(name, pattern);
    }

    /** Tools that were told that names take no catalog pass an empty one. */
    private static Predicate<String> within(@Nullable String catalog, Predicate<String> schemas) {
        return catalog == null || catalog.isEmpty() || catalog.equals(Dictionary.DATABASE) ? schemas : _ -> false;
    }

    /** By schema and name. */
    List<Relation> relations() {
        return dictionary.schemas().stream()
                .filter(schema -> schemas.test(schema.name()))
                .flatMap(schema -> dictionary.relationsIn(schema.id()).stream())
                .filter(relation -> !(relation instanceof IndexDef || relation instanceof SequenceDef))
                .filter(relation -> tables.test(relation.name()))
                .toList();
    }

    List<TableDef> storedTables() {
        return relations().stream()
                .filter(TableDef.class::isInstance)
                .map(TableDef.class::cast)
                .toList();
    }

    boolean includes(Relation relation) {
        return schemas.test(schemaOf(relation)) && tables.test(relation.name());
    }

    String schemaOf(Relation relation) {
        return dictionary.schema(relation.schemaId()).name();
    }
}
