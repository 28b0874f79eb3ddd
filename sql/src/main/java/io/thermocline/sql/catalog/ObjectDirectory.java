package io.thermocline.sql.catalog;

import static io.thermocline.sql.catalog.DefinitionFunctions.given;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.schema.Definition;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.syntax.Parser;
import io.thermocline.sql.type.Oid;
import io.thermocline.sql.type.PgTypes;
import io.thermocline.sql.type.TypeKind;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the objects that a session's {@code regclass} and its kin name. */
public record ObjectDirectory(SessionEnvironment session) implements Oid.Directory {
    /** Clients tell arrays from other types by these. */
    static final Map<Long, String> FUNCTIONS = Map.of(Oids.ARRAY_IN, "array_in", Oids.ARRAY_RECV, "array_recv");

    @Override
    public long numberOf(TypeKind kind, String name) {
        try {
            return find(kind, name, session.schema().dictionary());
        } catch (SqlException e) {
            throw e.withoutPosition();
        }
    }

    private long find(TypeKind kind, String name, Dictionary dictionary) {
        return switch (kind) {
            case REGCLASS -> {
                Relation relation = session.searchPath().require(dictionary, Parser.parseName(name));
                session.authority().requireSchemaOf(relation);
                yield Oids.of(relation.id());
            }
            case REGNAMESPACE ->
                Oids.of(named(name, dictionary::findSchema, SqlState.UNDEFINED_SCHEMA, "schema")
                        .id());
            case REGROLE ->
                named(name, dictionary::findRole, SqlState.UNDEFINED_OBJECT, "role")
                        .id();
            case REGTYPE -> typeNamed(name);
            default -> {
                String function = Parser.parseName(name).name();
                yield FUNCTIONS.entrySet().stream()
                        .filter(entry -> entry.getValue().equals(function))
                        .findAny()
                        .orElseThrow(() -> new SqlException(
                                SqlState.UNDEFINED_FUNCTION, "function \"" + name + "\" is not in pg_proc"))
                        .getKey();
            }
        };
    }

    /** The name as it stands comes first, since functions such as {@code has_table_privilege} get it without quotes. */
    private static Definition named(
            String name, Function<String, @Nullable Definition> finder, SqlState state, String noun) {
        Definition found = finder.apply(name);
        if (found == null) {
            found = finder.apply(Parser.parseName(name).toString());
        }
        if (found == null) {
            throw new SqlException(state, noun + " \"" + name + "\" does not exist");
        }
        return found;
    }

    private static long typeNamed(String name) {
        return PgTypes.all().stream()
                .filter(entry -> entry.sqlName().equals(name))
                .mapToLong(PgTypes.Entry::oid)
                .findAny()
                .orElseGet(() -> Parser.parseType(name).oid());
    }

    @Override
    public @Nullable String nameOf(TypeKind kind, long number) {
        Dictionary dictionary = session.schema().dictionary();
        return switch (kind) {
            case REGCLASS -> given(Oids.relation(dictionary, number), new Definitions(session)::nameOf);
            case REGNAMESPACE -> quoted(Oids.schema(dictionary, number));
            case REGROLE -> quoted(dictionary.findRole(number));
            case REGTYPE -> PgTypes.find(number) == null ? null : PgTypes.format(number, null);
            default -> FUNCTIONS.get(number);
        };
    }

    private static @Nullable String quoted(@Nullable Definition definition) {
        return definition == null ? null : Identifiers.quote(definition.name());
    }
}
