package io.thermocline.sql.schema;

import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A user, or a group of them.
 *
 * @param inherit whether it has the privileges of the roles that it is a member of, without {@code SET ROLE}
 * @param connectionLimit -1 for none
 * @param verifier what a password is checked against, in PostgreSQL's form
 * @param validUntil when the password expires
 */
public record RoleDef(
        long id,
        String name,
        boolean superuser,
        boolean login,
        boolean inherit,
        int connectionLimit,
        @Nullable String verifier,
        @Nullable Instant validUntil,
        Set<Long> memberOf)
        implements Definition {
    /** The id that stands for everybody. */
    public static final long PUBLIC = 0;

    /** The first user as a new database has it. It keeps its name and its powers, and embedded programs run as it. */
    public static final RoleDef ADMIN = new RoleDef(10, "admin", true, true, true, -1, null, null, Set.of());

    public RoleDef withName(String name) {
        return new RoleDef(id, name, superuser, login, inherit, connectionLimit, verifier, validUntil, memberOf);
    }

    public RoleDef withMemberOf(Set<Long> roles) {
        return new RoleDef(
                id, name, superuser, login, inherit, connectionLimit, verifier, validUntil, Set.copyOf(roles));
    }

    /** Without the verifier. */
    @Override
    public String toString() {
        return name;
    }
}
