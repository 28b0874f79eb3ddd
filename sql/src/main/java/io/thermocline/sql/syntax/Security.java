package io.thermocline.sql.syntax;

import io.thermocline.sql.schema.Securable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement about roles, or about who owns and may use something. */
public sealed interface Security extends Ddl {
    /** In place of a role's name. No name can be spelt with a NUL. */
    String CURRENT_USER = "\0current_user";

    String SESSION_USER = "\0session_user";

    /**
     * What is null stays as it is.
     *
     * @param password empty to remove it
     */
    record RoleChanges(
            @Nullable Boolean superuser,
            @Nullable Boolean login,
            @Nullable Boolean inherit,
            @Nullable Integer connectionLimit,
            @Nullable String password,
            @Nullable String validUntil) {
        @Override
        public String toString() {
            return "RoleChanges";
        }
    }

    record CreateRole(Name name, RoleChanges changes, List<Name> memberOf) implements Security {}

    record AlterRole(Name name, RoleChanges changes) implements Security {}

    record RenameRole(Name name, Name newName) implements Security {}

    record DropRoles(List<Name> names, boolean ifExists) implements Security {}

    /** With {@code inSchemas}, the names are of schemas, and stand for all of that kind in them. */
    record Objects(Securable.Kind kind, List<QualifiedName> names, boolean inSchemas) {}

    /** {@code GRANT}, or else {@code REVOKE}. No privileges stand for {@code ALL}. */
    record Privileges(boolean grants, List<Name> privileges, Objects objects, List<Name> grantees)
            implements Security {}

    record Membership(boolean grants, List<Name> roles, List<Name> members) implements Security {}

    record RelationOwner(Target target, Name owner) implements Security {}

    record SchemaOwner(Name schema, Name owner) implements Security {}
}
