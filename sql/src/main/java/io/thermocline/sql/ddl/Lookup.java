package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.reshape.Leftovers;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.Definition;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.WhenLocked;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds definitions and locks them. What it returns is as it stands once the lock is held. */
public final class Lookup {
    private final DdlContext context;

    /** What will do in place of ownership, for a lock that is more than a reader's. */
    private final @Nullable Privilege sufficient;

    public Lookup(DdlContext context) {
        this(context, null);
    }

    Lookup(DdlContext context, @Nullable Privilege sufficient) {
        this.context = context;
        this.sufficient = sufficient;
    }

    Dictionary dictionary() {
        return context.schema().dictionary();
    }

    void lock(long id, TableLock mode) {
        context.checkCancelled();
        if (mode.compareTo(TableLock.SHARE_UPDATE_EXCLUSIVE) > 0) {
            // An online operation may take hours, and traffic would queue behind this request for all of them.
            context.transaction().awaitHolders(id, mode, Set.of(TableLock.SHARE_UPDATE_EXCLUSIVE));
        }
        context.transaction().lockTable(id, mode, WhenLocked.WAIT);
    }

    /** Locks a set of ids that may grow for as long as any of them is unlocked. */
    void lockAll(Supplier<? extends Collection<Long>> ids, TableLock mode) {
        Set<Long> locked = new HashSet<>();
        for (Collection<Long> wanted = ids.get(); !locked.containsAll(wanted); wanted = ids.get()) {
            for (long id : wanted) {
                if (locked.add(id)) {
                    lock(id, mode);
                }
            }
        }
    }

    /** Keeps the relations that a new formula names from being dropped before it is committed. */
    void keep(List<Formula.Reference> references) {
        for (Formula.Reference reference : references) {
            lock(reference.relationId(), TableLock.ACCESS_SHARE);
            if (dictionary().find(reference.relationId()) == null) {
                throw new SqlException(SqlState.UNDEFINED_TABLE, missing("relation", reference.name()));
            }
        }
    }

    /** An index or partition is locked by way of its table. A lock to change what is built in is refused. */
    @Nullable
    Relation find(QualifiedName name, TableLock mode) {
        return lockFound(() -> context.searchPath().find(dictionary(), name), mode);
    }

    public Relation require(QualifiedName name, TableLock mode) {
        Relation relation = find(name, mode);
        if (relation == null) {
            throw notFound("relation", name, SqlState.UNDEFINED_TABLE);
        }
        return relation;
    }

    /** What an {@code ALTER} names, or null if it may be missing and is. */
    public @Nullable Relation target(Ddl.Target target, TableLock mode) {
        Relation relation = target.ifExists() ? find(target.name(), mode) : require(target.name(), mode);
        if (relation == null) {
            skip(missing("relation", target.name().name()));
        } else if (target.kind() != Ddl.Kind.TABLE) {
            // ALTER TABLE is the older spelling for every kind.
            Kinds.require(relation, target.kind());
        }
        return relation;
    }

    /** The temporary schema is not found: it is nobody's to alter or drop. */
    @Nullable
    SchemaDef findSchema(String name, TableLock mode) {
        return name.equals(Dictionary.TEMPORARY.name())
                ? null
                : lockFound(() -> dictionary().findSchema(name), mode);
    }

    public SchemaDef schema(Name name, TableLock mode) {
        SchemaDef schema = findSchema(name.text(), mode);
        if (schema == null) {
            throw noSchema(name.text()).at(name.position());
        }
        return schema;
    }

    private <T extends Definition> @Nullable T lockFound(Supplier<@Nullable T> finder, TableLock mode) {
        T found = finder.get();
        while (found != null) {
            if (mode != TableLock.ACCESS_SHARE) {
                requireChangeable(found);
            }
            // Before the lock too, so that nobody can hold up a table that is none of theirs.
            authorize(found, mode);
            lock(holderOf(found), mode);
            if (mode.compareTo(TableLock.SHARE_UPDATE_EXCLUSIVE) >= 0) {
                Leftovers.remove(context, holderOf(found));
            }
            T again = finder.get();
            if (again != null && again.id() == found.id()) {
                authorize(again, mode);
                return again;
            }
            found = again;
        }
        return null;
    }

    private void authorize(Definition found, TableLock mode) {
        Authority authority = context.authority();
        if (found instanceof Relation relation) {
            authority.requireSchemaOf(relation);
        }
        if (sufficient != null) {
            authority.require(found, sufficient);
        } else if (mode != TableLock.ACCESS_SHARE) {
            authority.requireOwner(found);
        }
    }

    private static long holderOf(Definition definition) {
        return switch (definition) {
            case IndexDef index -> index.tableId();
            case PartitionTable partition -> partition.tableId();
            default -> definition.id();
        };
    }

    /**
     * For a change of labels under {@code SHARE UPDATE EXCLUSIVE}, which lets writers go on. Those of a table with an
     * interval change its definition themselves, so they must wait after all.
     */
    Relation steady(Relation relation) {
        long holder = holderOf(relation);
        if (dictionary().find(holder) instanceof TableDef table
                && table.layout().hasInterval()) {
            lock(holder, TableLock.SHARE_ROW_EXCLUSIVE);
        }
        return requireNonNull(dictionary().find(relation.id()));
    }

    public static void requireChangeable(Definition definition) {
        if (definition.isBuiltIn()) {
            throw new SqlException(
                    SqlState.INSUFFICIENT_PRIVILEGE, "permission denied: \"" + definition.name() + "\" is built in");
        }
    }

    /** Blames the schema if that is what is missing. */
    SqlException notFound(String noun, QualifiedName name, SqlState state) {
        String schema = name.schema();
        SqlException error = schema != null
                        && !schema.equals(Dictionary.TEMPORARY.name())
                        && dictionary().findSchema(schema) == null
                ? noSchema(schema)
                : new SqlException(state, missing(noun, name.toString()))
                        .withHint(context.searchPath().hint(dictionary(), name));
        return error.at(name.position());
    }

    private SqlException noSchema(String name) {
        List<String> known =
                dictionary().schemas().stream().map(SchemaDef::name).toList();
        return new SqlException(SqlState.UNDEFINED_SCHEMA, missing("schema", name))
                .withHint(Spelling.hint(name, known));
    }

    static String missing(String noun, String name) {
        return noun + " \"" + name + "\" does not exist";
    }

    /** The notice of {@code IF EXISTS} and {@code IF NOT EXISTS}. */
    void skip(@Nullable String reason) {
        context.notice(reason + ", skipping");
    }

    void requireOwner(Definition definition) {
        context.authority().requireOwner(definition);
    }
}
