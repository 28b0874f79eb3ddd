package io.thermocline.sql.access;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.Security;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.WhenLocked;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Creates, alters and drops roles, and makes them members of each other. */
public final class Roles {
    private static final Set<String> RESERVED = Set.of("public", "none");

    /** No definition has this id. */
    private static final long ALL_ROLES = 11;

    private final DdlContext context;

    public Roles(DdlContext context) {
        this.context = context;
    }

    private Dictionary dictionary() {
        return context.schema().dictionary();
    }

    private void lockAll() {
        lock(ALL_ROLES, TableLock.ACCESS_EXCLUSIVE);
    }

    private void lock(long object, TableLock mode) {
        context.transaction().lockTable(object, mode, WhenLocked.WAIT);
    }

    private void beginChange(String action) {
        context.authority().requireAdministrator(action);
        lockAll();
    }

    public void create(Security.CreateRole create) {
        beginChange("create roles");
        RoleDef role = changed(blank(create.name()), create.changes());
        context.schema()
                .put(role.withMemberOf(create.memberOf().stream()
                        .map(name -> require(name).id())
                        .collect(Collectors.toSet())));
    }

    private RoleDef blank(Name name) {
        return new RoleDef(context.schema().newId(), requireFree(name), false, false, true, -1, null, null, Set.of());
    }

    private String requireFree(Name name) {
        if (RESERVED.contains(name.text()) || name.text().startsWith("pg_")) {
            throw new SqlException(SqlState.RESERVED_NAME, "role name \"" + name + "\" is reserved")
                    .at(name.position());
        }
        if (dictionary().findRole(name.text()) != null) {
            throw new SqlException(SqlState.DUPLICATE_OBJECT, "role \"" + name + "\" already exists")
                    .at(name.position());
        }
        return name.text();
    }

    /** Anybody may change their own password, and nothing else. */
    public void alter(Security.AlterRole alter) {
        Security.RoleChanges changes = alter.changes();
        boolean onlyPassword =
                changes.equals(new Security.RoleChanges(null, null, null, null, changes.password(), null));
        if (!onlyPassword || require(alter.name()).id() != context.authority().roleId()) {
            context.authority().requireAdministrator("alter a role, but for one's own password");
        }
        if (!context.authority().isAdministrator() && context.inBlock()) {
            // The lock would let any user hold up every change of roles, for as long as they liked.
            throw new SqlException(
                    SqlState.ACTIVE_TRANSACTION, "only a superuser may run ALTER ROLE inside a transaction block");
        }
        lockAll();
        RoleDef role = changed(require(alter.name()), changes);
        if (!role.superuser() || !role.login()) {
            requireNotFirst(role, "lose SUPERUSER or LOGIN");
        }
        context.schema().put(role);
    }

    private RoleDef changed(RoleDef role, Security.RoleChanges changes) {
        String password = changes.password();
        String validUntil = changes.validUntil();
        return new RoleDef(
                role.id(),
                role.name(),
                requireNonNullElse(changes.superuser(), role.superuser()),
                requireNonNullElse(changes.login(), role.login()),
                requireNonNullElse(changes.inherit(), role.inherit()),
                requireNonNullElse(changes.connectionLimit(), role.connectionLimit()),
                password == null
                        ? role.verifier()
                        : password.isEmpty() ? null : Verifier.of(password).text(),
                validUntil == null
                        ? role.validUntil()
                        : (Instant) TextForm.parse(SqlType.TIMESTAMPTZ, validUntil, context),
                role.memberOf());
    }

    public void rename(Security.RenameRole rename) {
        beginChange("rename roles");
        RoleDef role = require(rename.name());
        requireNotFirst(role, "be renamed");
        context.schema().put(role.withName(requireFree(rename.newName())));
    }

    private static void requireNotFirst(RoleDef role, String fate) {
        if (role.id() == RoleDef.ADMIN.id()) {
            throw Authority.refusal("the first user, \"" + role + "\", cannot " + fate);
        }
    }

    public void drop(Security.DropRoles drop) {
        beginChange("drop roles");
        for (Name name : drop.names()) {
            if (drop.ifExists() && dictionary().findRole(name.text()) == null) {
                context.notice("role \"" + name + "\" does not exist, skipping");
                continue;
            }
            RoleDef role = require(name);
            if (role.id() == context.authority().roleId() || role.id() == context.sessionRoleId()) {
                throw new SqlException(SqlState.OBJECT_IN_USE, "current user cannot be dropped");
            }
            requireNotFirst(role, "be dropped");
            lock(role.id(), TableLock.ACCESS_EXCLUSIVE);
            new Privileges(context).requireUnmentioned(role);
            dictionary().roles().forEach(member -> setMember(member, role, false));
            context.schema().remove(role);
        }
    }

    public void change(Security.Membership change) {
        beginChange("grant or revoke roles");
        for (Name groupName : change.roles()) {
            for (Name memberName : change.members()) {
                RoleDef group = require(groupName);
                RoleDef member = require(memberName);
                if (change.grants() && new Authority(dictionary(), group.id()).isMemberOf(member.id())) {
                    throw new SqlException(
                            SqlState.INVALID_GRANT, "role \"" + group + "\" is a member of role \"" + member + "\"");
                }
                if (!setMember(member, group, change.grants())) {
                    context.notice("role \"" + member + "\" is " + (change.grants() ? "already" : "not")
                            + " a member of role \"" + group + "\"");
                }
            }
        }
    }

    /** Returns whether that changed anything. */
    private boolean setMember(RoleDef member, RoleDef group, boolean is) {
        Set<Long> groups = new HashSet<>(member.memberOf());
        boolean changed = is ? groups.add(group.id()) : groups.remove(group.id());
        if (changed) {
            context.schema().put(member.withMemberOf(groups));
        }
        return changed;
    }

    /**
     * A role that is to own something or hold a privilege, kept from being dropped meanwhile. A dump names roles
     * without creating them, so while one is being restored, those that are missing are made.
     */
    public RoleDef keep(Name name) {
        if (find(name) == null && context.isRestoring() && context.authority().isAdministrator()) {
            lockAll();
            context.schema().put(blank(name));
            context.warn(SqlState.WARNING, "created role \"" + name + "\", which the dump names; it cannot log in");
        }
        lock(require(name).id(), TableLock.ACCESS_SHARE);
        return require(name);
    }

    private @Nullable RoleDef find(Name name) {
        return switch (name.text()) {
            case Security.CURRENT_USER ->
                dictionary().findRole(context.authority().roleId());
            case Security.SESSION_USER -> dictionary().findRole(context.sessionRoleId());
            default -> dictionary().findRole(name.text());
        };
    }

    private RoleDef require(Name name) {
        RoleDef role = find(name);
        if (role == null) {
            throw missing(name.text().replace("\0", "")).at(name.position());
        }
        return role;
    }

    public static SqlException missing(String name) {
        return new SqlException(SqlState.UNDEFINED_OBJECT, "role \"" + name + "\" does not exist");
    }
}
