package io.thermocline.sql.schema;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.thermocline.sql.syntax.Identifiers;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One state of all definitions. It is immutable, and shares all but what changed with the state before it. */
public final class Dictionary {
    /** The name of the catalog, in SQL's sense. */
    public static final String DATABASE = "thermocline";

    /** The schema of a session's temporary relations. No other session sees them. */
    public static final SchemaDef TEMPORARY = new SchemaDef(2, "pg_temp", null);

    static final Dictionary EMPTY = new Dictionary();

    private record Named(long schemaId, String name) implements Comparable<Named> {
        @Override
        public int compareTo(Named other) {
            return schemaId != other.schemaId ? Long.compare(schemaId, other.schemaId) : name.compareTo(other.name);
        }
    }

    private record Need(long needed, long dependent) implements Comparable<Need> {
        @Override
        public int compareTo(Need other) {
            return needed != other.needed
                    ? Long.compare(needed, other.needed)
                    : Long.compare(dependent, other.dependent);
        }
    }

    // These are assigned only in a copy that nobody else has seen yet.
    private PersistentMap<Long, SchemaDef> schemasById = new PersistentMap<>();
    private PersistentMap<String, SchemaDef> schemasByName = new PersistentMap<>();
    private PersistentMap<Long, Relation> relationsById = new PersistentMap<>();
    private PersistentMap<Named, Relation> relationsByName = new PersistentMap<>();
    private PersistentMap<Need, Relation> dependents = new PersistentMap<>();
    /** How many tables have a constraint of each name. */
    private PersistentMap<Named, Integer> constraintNames = new PersistentMap<>();

    private PersistentMap<Long, RoleDef> rolesById = new PersistentMap<>();
    private PersistentMap<String, RoleDef> rolesByName = new PersistentMap<>();
    private PersistentMap<Long, Grants> grants = new PersistentMap<>();

    private Dictionary() {}

    private Dictionary(Dictionary original) {
        schemasById = original.schemasById;
        schemasByName = original.schemasByName;
        relationsById = original.relationsById;
        relationsByName = original.relationsByName;
        dependents = original.dependents;
        constraintNames = original.constraintNames;
        rolesById = original.rolesById;
        rolesByName = original.rolesByName;
        grants = original.grants;
    }

    /** In the order of their names. */
    public Collection<SchemaDef> schemas() {
        return schemasByName.values();
    }

    public @Nullable SchemaDef findSchema(String name) {
        return schemasByName.get(name);
    }

    public @Nullable SchemaDef findSchema(long id) {
        return schemasById.get(id);
    }

    public SchemaDef schema(long id) {
        return requireNonNull(findSchema(id), "no such schema");
    }

    /** The relation's name with its schema, as SQL takes it. */
    public String qualifiedName(Relation relation) {
        return Identifiers.quote(schema(relation.schemaId()).name()) + "." + Identifiers.quote(relation.name());
    }

    /** In the order of their names, indexes included. */
    public Collection<Relation> relationsIn(long schemaId) {
        return relationsByName.valuesWhere(key -> Long.compare(key.schemaId(), schemaId));
    }

    public @Nullable Relation find(long schemaId, String name) {
        return relationsByName.get(new Named(schemaId, name));
    }

    public @Nullable Relation find(long id) {
        return relationsById.get(id);
    }

    public TableDef table(long id) {
        return (TableDef) requireNonNull(find(id), "no such table");
    }

    /** The relation that has this one's columns and rows: a partition's table, and otherwise itself. */
    public Relation behind(Relation relation) {
        return relation instanceof PartitionTable partition ? table(partition.tableId()) : relation;
    }

    /** The relations that need this one, oldest first: by a foreign key or a formula, or as sequences that it owns. */
    public List<Relation> dependentsOf(long id) {
        return dependents.valuesWhere(key -> Long.compare(key.needed(), id));
    }

    /** The foreign keys that refer to a table, its own included. */
    public List<ForeignKeyDef> referencing(long tableId) {
        return dependentsOf(tableId).stream()
                .flatMap(dependent ->
                        dependent instanceof TableDef table ? table.foreignKeys().stream() : Stream.empty())
                .filter(key -> key.parentId() == tableId)
                .toList();
    }

    public List<SequenceDef> sequencesOwnedBy(long tableId) {
        return dependentsOf(tableId).stream()
                .flatMap(dependent -> dependent instanceof SequenceDef sequence ? Stream.of(sequence) : Stream.empty())
                .toList();
    }

    /** If a column owns several, its identity, or else the oldest. */
    public @Nullable SequenceDef sequenceOwnedBy(long tableId, int column) {
        return sequencesOwnedBy(tableId).stream()
                .filter(sequence -> sequence.ownerColumn() == column)
                .max(Comparator.comparing(SequenceDef::isIdentity))
                .orElse(null);
    }

    /** Whether any table in the schema has a constraint of this name. */
    public boolean hasConstraint(long schemaId, String name) {
        return constraintNames.get(new Named(schemaId, name)) != null;
    }

    /** In the order of their names. */
    public List<RoleDef> roles() {
        return rolesByName.values();
    }

    public @Nullable RoleDef findRole(String name) {
        return rolesByName.get(name);
    }

    public @Nullable RoleDef findRole(long id) {
        return rolesById.get(id);
    }

    /** A role may have been dropped while a session of its own was creating something. */
    public String roleName(long id) {
        RoleDef role = findRole(id);
        return role == null ? "unknown (OID=" + id + ")" : role.name();
    }

    public Grants grantsOn(Securable object) {
        Grants stored = grants.get(object.grantsId());
        return stored == null ? object.initialGrants() : stored;
    }

    /** What decides a definition's owner: the table that an index, a partition or a sequence belongs to, or else itself. */
    public Definition holderOf(Definition definition) {
        long tableId = switch (definition) {
            case IndexDef index -> index.tableId();
            case PartitionTable partition -> partition.tableId();
            case SequenceDef sequence -> sequence.ownerTableId();
            default -> 0;
        };
        return requireNonNullElse(find(tableId), definition);
    }

    public long ownerOf(Definition definition) {
        return grantsOn(Securable.of(holderOf(definition))).owner();
    }

    /** The schemas and relations that users have made, and that can have privileges. */
    public Stream<Definition> securables() {
        return Stream.<Definition>concat(
                        schemas().stream().filter(schema -> !schema.equals(TEMPORARY)),
                        relations().stream()
                                .filter(relation -> !(relation instanceof IndexDef) && !relation.isTemporary()))
                .filter(definition -> !definition.isBuiltIn());
    }

    /** Oldest first, after those that are built in. */
    public List<Relation> relations() {
        return relationsById.values();
    }

    /** With a new definition, or without the old one if that is null. A table brings its indexes and partitions. */
    Dictionary with(long id, @Nullable Definition definition) {
        return switch (definition) {
            case SchemaDef schema -> withSchema(id, schema);
            case Relation relation -> withRelation(id, relation);
            case RoleDef role -> withRole(id, role);
            case Grants granted -> withGrants(id, granted);
            case null -> {
                if (findSchema(id) != null) {
                    yield withSchema(id, null);
                }
                yield findRole(id) != null
                        ? withRole(id, null)
                        : grants.get(id) != null ? withGrants(id, null) : withRelation(id, null);
            }
        };
    }

    private Dictionary withRole(long id, @Nullable RoleDef role) {
        Dictionary next = new Dictionary(this);
        RoleDef old = findRole(id);
        if (old != null && old.equals(findRole(old.name()))) {
            next.rolesByName = rolesByName.with(old.name(), null);
        }
        if (role != null) {
            next.rolesByName = next.rolesByName.with(role.name(), role);
        }
        next.rolesById = rolesById.with(id, role);
        return next;
    }

    private Dictionary withGrants(long id, @Nullable Grants granted) {
        Dictionary next = new Dictionary(this);
        next.grants = grants.with(id, granted);
        return next;
    }

    private Dictionary withSchema(long id, @Nullable SchemaDef schema) {
        Dictionary next = new Dictionary(this);
        SchemaDef old = findSchema(id);
        if (old != null && old.equals(findSchema(old.name()))) {
            next.schemasByName = schemasByName.with(old.name(), null);
        }
        if (schema != null) {
            next.schemasByName = next.schemasByName.with(schema.name(), schema);
        }
        next.schemasById = schemasById.with(id, schema);
        return next;
    }

    private Dictionary withRelation(long id, @Nullable Relation relation) {
        Dictionary next = new Dictionary(this);
        Relation old = find(id);
        if (old != null) {
            next.enter(old, false);
        }
        if (relation != null) {
            next.enter(relation, true);
        }
        // A table may have thousands of these, and few change at a time.
        Set<PartitionTable> before = partitionTablesOf(old);
        Set<PartitionTable> after = partitionTablesOf(relation);
        before.stream().filter(each -> !after.contains(each)).forEach(each -> next.enter(each, false));
        after.stream().filter(each -> !before.contains(each)).forEach(each -> next.enter(each, true));
        return next;
    }

    private static Set<PartitionTable> partitionTablesOf(@Nullable Relation relation) {
        return relation instanceof TableDef table
                ? table.layout().partitions().stream()
                        .flatMap(partition -> Stream.ofNullable(partition.relation()))
                        .collect(Collectors.toSet())
                : Set.of();
    }

    private void enter(Relation relation, boolean present) {
        Relation entry = present ? relation : null;
        relationsById = relationsById.with(relation.id(), entry);
        // Changes are merged in any order, so another relation may have taken the name over already.
        Relation holder = find(relation.schemaId(), relation.name());
        if (present || (holder != null && holder.id() == relation.id())) {
            relationsByName = relationsByName.with(new Named(relation.schemaId(), relation.name()), entry);
        }
        for (long needed : relation.needs()) {
            dependents = dependents.with(new Need(needed, relation.id()), entry);
        }
        if (relation instanceof TableDef table) {
            table.indexes().forEach(index -> enter(index, present));
            for (String constraint : table.constraintNames()) {
                Named key = new Named(table.schemaId(), constraint);
                int count = requireNonNullElse(constraintNames.get(key), 0) + (present ? 1 : -1);
                constraintNames = constraintNames.with(key, count == 0 ? null : count);
            }
        }
    }
}
