package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.WhenLocked;
import java.util.List;

/**
 * Gives out new names. No transaction sees another's uncommitted definitions, so each locks the name that it takes, and
 * the second to want it waits to learn whether the first commits.
 */
final class Names {
    /** Schemas are named as if they were the relations of a schema with this id. */
    static final long SCHEMAS = 0;

    private static final long FNV_OFFSET = 0xcbf29ce484222325L;
    private static final long FNV_PRIME = 0x100000001b3L;

    private final DdlContext context;
    private final Lookup lookup;

    Names(DdlContext context) {
        this.context = context;
        this.lookup = new Lookup(context);
    }

    /** The schema that a new relation goes into, locked against being dropped. */
    SchemaDef home(QualifiedName name, boolean temporary) {
        String schemaName = name.schema();
        if (schemaName == null) {
            schemaName = temporary ? Dictionary.TEMPORARY.name() : currentSchema(name);
        }
        if (schemaName.equals(Dictionary.TEMPORARY.name())) {
            context.authority().require(Securable.DATABASE, Privilege.TEMPORARY);
            return Dictionary.TEMPORARY;
        }
        SchemaDef schema = lookup.schema(new Name(schemaName, name.position()), TableLock.ACCESS_SHARE);
        if (temporary) {
            throw new SqlException(
                            SqlState.INVALID_TABLE_DEFINITION,
                            "cannot create temporary relation in non-temporary schema")
                    .at(name.position());
        }
        Lookup.requireChangeable(schema);
        context.authority().require(schema, Privilege.CREATE);
        return schema;
    }

    private String currentSchema(QualifiedName name) {
        return context.searchPath().schemas().stream()
                .filter(schema -> schema.equals(Dictionary.TEMPORARY.name()) || isTaken(SCHEMAS, schema))
                .findFirst()
                .orElseThrow(
                        () -> new SqlException(SqlState.UNDEFINED_SCHEMA, "no schema has been selected to create in")
                                .withHint("Qualify the name, or SET search_path to a schema that exists.")
                                .at(name.position()));
    }

    void claim(long schemaId, Name name) {
        claim(schemaId, name, false);
    }

    boolean claim(SchemaDef schema, Ddl.NewRelation relation) {
        return claim(
                schema.id(), new Name(relation.name().name(), relation.name().position()), relation.ifNotExists());
    }

    /** Takes a name. If something has it, this fails, or with {@code ifNotExists} says so and returns false. */
    boolean claim(long schemaId, Name name, boolean ifNotExists) {
        if (tryClaim(schemaId, name.text(), WhenLocked.WAIT)) {
            return true;
        }
        String problem = (schemaId == SCHEMAS ? "schema" : "relation") + " \"" + name + "\" already exists";
        if (!ifNotExists) {
            throw new SqlException(schemaId == SCHEMAS ? SqlState.DUPLICATE_SCHEMA : SqlState.DUPLICATE_TABLE, problem)
                    .at(name.position());
        }
        lookup.skip(problem);
        return false;
    }

    boolean tryClaim(long schemaId, String name, WhenLocked whenLocked) {
        if (isTaken(schemaId, name)) {
            return false;
        }
        return schemaId == Dictionary.TEMPORARY.id()
                || (context.transaction().lockTable(lockOf(schemaId, name), TableLock.ACCESS_EXCLUSIVE, whenLocked)
                        && !isTaken(schemaId, name));
    }

    /** Makes up and takes a name for an index or sequence of a table. It passes over those that others are taking. */
    String forRelation(TableDef table, List<String> columns, String label) {
        return GeneratedName.choose(
                table.name(), columns, label, name -> tryClaim(table.schemaId(), name, WhenLocked.SKIP));
    }

    /** For a primary key or unique constraint, which shares its name with its index. */
    String forKey(TableDef table, List<String> columns, String label) {
        return GeneratedName.choose(
                table.name(),
                columns,
                label,
                name -> isFreeForConstraint(table, name) && tryClaim(table.schemaId(), name, WhenLocked.SKIP));
    }

    String forConstraint(TableDef table, List<String> columns, String label) {
        return GeneratedName.choose(table.name(), columns, label, name -> isFreeForConstraint(table, name));
    }

    /** Tables may share a constraint's name, but one that is made up is new to the whole schema. */
    private boolean isFreeForConstraint(TableDef table, String name) {
        return !lookup.dictionary().hasConstraint(table.schemaId(), name);
    }

    static String newConstraint(TableDef table, Name name) {
        if (table.constraintNames().contains(name.text())) {
            throw new SqlException(
                            SqlState.DUPLICATE_OBJECT,
                            "constraint \"" + name + "\" for relation \"" + table.name() + "\" already exists")
                    .at(name.position());
        }
        return name.text();
    }

    private boolean isTaken(long schemaId, String name) {
        Dictionary dictionary = lookup.dictionary();
        return (schemaId == SCHEMAS ? dictionary.findSchema(name) : dictionary.find(schemaId, name)) != null;
    }

    /** A hash that lies far below every id. Two names that share one merely wait for each other. */
    private static long lockOf(long schemaId, String name) {
        long hash = (FNV_OFFSET ^ schemaId) * FNV_PRIME;
        for (int i = 0; i < name.length(); i++) {
            hash = (hash ^ name.charAt(i)) * FNV_PRIME;
        }
        return Long.MIN_VALUE + (hash >>> 2);
    }
}
