package io.thermocline.sql.schema;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.QualifiedName;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The schemas in which a name without one is looked for. The session's temporary schema and {@code pg_catalog} come
 * first, unless the path gives them a place.
 */
public record SearchPath(List<String> schemas) {
    public static final SearchPath DEFAULT = new SearchPath(List.of("public"));

    private static final List<String> IMPLICIT = List.of(Dictionary.TEMPORARY.name(), "pg_catalog");

    public @Nullable Relation find(Dictionary dictionary, QualifiedName name) {
        for (SchemaDef schema : searched(dictionary, name)) {
            Relation relation = dictionary.find(schema.id(), name.name());
            if (relation != null) {
                return relation;
            }
        }
        return null;
    }

    public Relation require(Dictionary dictionary, QualifiedName name) {
        Relation relation = find(dictionary, name);
        if (relation == null) {
            throw new SqlException(SqlState.UNDEFINED_TABLE, "relation \"" + name + "\" does not exist")
                    .withHint(hint(dictionary, name))
                    .at(name.position());
        }
        return relation;
    }

    /** What may have been meant by a name that is not found. */
    public @Nullable String hint(Dictionary dictionary, QualifiedName name) {
        for (SchemaDef schema : dictionary.schemas()) {
            if (dictionary.find(schema.id(), name.name()) != null) {
                return "Perhaps you meant \"" + schema.name() + "." + name.name() + "\".";
            }
        }
        return Spelling.hint(
                name.name(),
                searched(dictionary, name).stream()
                        .flatMap(schema -> dictionary.relationsIn(schema.id()).stream())
                        .map(Relation::name)
                        .toList());
    }

    /** Those of the path that exist, without the temporary one. The first is the current schema. */
    public List<SchemaDef> existing(Dictionary dictionary) {
        return named(dictionary, schemas.stream().filter(name -> !name.equals(Dictionary.TEMPORARY.name())));
    }

    private List<SchemaDef> searched(Dictionary dictionary, QualifiedName name) {
        return named(
                dictionary,
                name.schema() != null
                        ? Stream.of(name.schema())
                        : Stream.concat(
                                IMPLICIT.stream().filter(schema -> !schemas.contains(schema)), schemas.stream()));
    }

    private static List<SchemaDef> named(Dictionary dictionary, Stream<String> names) {
        return names.distinct()
                .flatMap(name -> Stream.ofNullable(dictionary.findSchema(name)))
                .toList();
    }
}
