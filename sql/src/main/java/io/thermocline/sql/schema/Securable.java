package io.thermocline.sql.schema;

import io.thermocline.catalog.TablespaceDefinition;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Something that has an owner, and on which privileges are granted.
 *
 * @param id that of a definition, or the number of a tablespace
 */
public record Securable(Kind kind, long id, String name) {
    public static final Securable DATABASE = new Securable(Kind.DATABASE, 0, Dictionary.DATABASE);

    /** The ids of definitions stay below this, and those of their grants lie above. */
    private static final long ID_RANGE = 1L << 48;

    /** The built-in tables that show the verifiers of passwords. */
    private static final Set<String> SECRET = Set.of("pg_authid", "pg_shadow");

    public enum Kind {
        /** Views too. */
        TABLE,
        SEQUENCE,
        SCHEMA,
        TABLESPACE,
        DATABASE;

        public Set<Privilege> privileges() {
            return switch (this) {
                case TABLE -> EnumSet.range(Privilege.INSERT, Privilege.TRIGGER);
                case SEQUENCE -> EnumSet.of(Privilege.SELECT, Privilege.UPDATE, Privilege.USAGE);
                case SCHEMA -> EnumSet.of(Privilege.USAGE, Privilege.CREATE);
                case TABLESPACE -> EnumSet.of(Privilege.CREATE);
                case DATABASE -> EnumSet.range(Privilege.CREATE, Privilege.CONNECT);
            };
        }

        public String noun() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Of a schema or a relation. */
    public static Securable of(Definition definition) {
        Kind kind = definition instanceof SchemaDef
                ? Kind.SCHEMA
                : definition instanceof SequenceDef ? Kind.SEQUENCE : Kind.TABLE;
        return new Securable(kind, definition.id(), definition.name());
    }

    public static Securable ofTablespace(int space, String name) {
        return new Securable(Kind.TABLESPACE, space, name);
    }

    /** The id of its {@link Grants}. */
    public long grantsId() {
        return id
                + ID_RANGE
                        * switch (kind) {
                            case TABLE, SEQUENCE, SCHEMA -> 1;
                            case TABLESPACE -> 2;
                            case DATABASE -> 3;
                        };
    }

    /** How it stands until somebody says otherwise. */
    public Grants initialGrants() {
        Set<Privilege> everybody = switch (kind) {
            case TABLE, SEQUENCE -> id < 0 && !SECRET.contains(name) ? Set.of(Privilege.SELECT) : Set.of();
            case SCHEMA ->
                id < 0 || id == SchemaDef.PUBLIC.id() || id == Dictionary.TEMPORARY.id()
                        ? Set.of(Privilege.USAGE)
                        : Set.of();
            case TABLESPACE -> id == TablespaceDefinition.MAIN.space() ? Set.of(Privilege.CREATE) : Set.of();
            case DATABASE -> Set.of(Privilege.CONNECT, Privilege.TEMPORARY);
        };
        return new Grants(
                grantsId(), RoleDef.ADMIN.id(), everybody.isEmpty() ? Map.of() : Map.of(RoleDef.PUBLIC, everybody));
    }
}
