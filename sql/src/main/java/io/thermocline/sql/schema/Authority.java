package io.thermocline.sql.schema;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** What one role may do, under one state of the definitions. */
public final class Authority {
    private final Dictionary dictionary;
    private final long roleId;
    private final boolean administrator;

    /** Those whose privileges it has: itself, what it inherits, and everybody. */
    private final Set<Long> roles;

    /** A role that does not exist may do what everybody may. */
    public Authority(Dictionary dictionary, long roleId) {
        RoleDef role = dictionary.findRole(roleId);
        this.dictionary = dictionary;
        this.roleId = roleId;
        this.administrator = role != null && role.superuser();
        this.roles = reached(RoleDef::inherit);
    }

    public static Authority ofAdmin(Dictionary dictionary) {
        return new Authority(dictionary, RoleDef.ADMIN.id());
    }

    private Set<Long> reached(Predicate<RoleDef> passable) {
        Set<Long> found = new HashSet<>(List.of(RoleDef.PUBLIC, roleId));
        Deque<Long> unvisited = new ArrayDeque<>(List.of(roleId));
        while (!unvisited.isEmpty()) {
            RoleDef role = dictionary.findRole(unvisited.pop());
            if (role != null && passable.test(role)) {
                role.memberOf().stream().filter(found::add).forEach(unvisited::push);
            }
        }
        return found;
    }

    public Authority under(Dictionary other) {
        return other.equals(dictionary) ? this : new Authority(other, roleId);
    }

    public Dictionary dictionary() {
        return dictionary;
    }

    public long roleId() {
        return roleId;
    }

    public String name() {
        return dictionary.roleName(roleId);
    }

    public boolean isAdministrator() {
        return administrator;
    }

    /** That of a relation's owner, with whose rights a view reads. The reader owns what is temporary. */
    public Authority ofOwner(Relation relation) {
        return relation.isTemporary() ? this : new Authority(dictionary, dictionary.ownerOf(relation));
    }

    /** Whether it is that role, or a member of it at any remove. */
    public boolean isMemberOf(long role) {
        return reached(_ -> true).contains(role);
    }

    public boolean mayBecome(long role) {
        return administrator || isMemberOf(role);
    }

    public boolean hasRightsOf(long role) {
        return administrator || roles.contains(role);
    }

    public boolean owns(Definition definition) {
        return administrator
                || (definition instanceof Relation relation && relation.isTemporary())
                || roles.contains(dictionary.ownerOf(definition));
    }

    public boolean has(Privilege privilege, Definition definition) {
        return owns(definition)
                || has(privilege, Securable.of(definition))
                || (definition instanceof PartitionTable partition && has(privilege, dictionary.behind(partition)));
    }

    /** For a tablespace or the database, which administrators own. */
    public boolean has(Privilege privilege, Securable object) {
        Grants grants = dictionary.grantsOn(object);
        return administrator || roles.stream().anyMatch(role -> grants.of(role).contains(privilege));
    }

    /** Refuses unless it has one of the privileges. */
    public void require(Definition definition, Privilege... any) {
        if (!administrator && Arrays.stream(any).noneMatch(privilege -> has(privilege, definition))) {
            throw denied(nounOf(definition), definition.name(), any[0]);
        }
    }

    public void require(Securable object, Privilege privilege) {
        if (!has(privilege, object)) {
            throw denied(object.kind().noun(), object.name(), privilege);
        }
    }

    private SqlException denied(String noun, String object, Privilege lacking) {
        return refusal("permission denied for " + noun + " " + object)
                .withDetail("Role \"" + name() + "\" lacks the privilege " + lacking + ".");
    }

    /** For a relation that a statement names. */
    public void requireSchemaOf(Relation relation) {
        if (!administrator) {
            require(dictionary.schema(relation.schemaId()), Privilege.USAGE);
        }
    }

    public void requireOwner(Definition definition) {
        if (!owns(definition)) {
            throw refusal("must be owner of " + nounOf(definition) + " " + definition.name());
        }
    }

    /** The action completes "must be superuser to". */
    public void requireAdministrator(String action) {
        if (!administrator) {
            throw refusal("must be superuser to " + action);
        }
    }

    public static String nounOf(Definition definition) {
        return switch (definition) {
            case ViewDef _, VirtualTable _ -> "view";
            case IndexDef _ -> "index";
            default -> Securable.of(definition).kind().noun();
        };
    }

    public static SqlException refusal(String message) {
        return new SqlException(SqlState.INSUFFICIENT_PRIVILEGE, message);
    }
}
