package io.thermocline.sql.session;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.SearchPath;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who a session is: the role that logged in, or one that it has become. */
final class Identity {
    /** An id that no role has. It is the session's once the role that it had become is no longer open to it. */
    private static final long NOBODY = 9;

    private static final String USER_SCHEMA = "$user";

    private record Resolved(
            Dictionary dictionary, Settings settings, long sessionRoleId, Authority authority, SearchPath path) {}

    final long loginId;

    private final Session session;
    private @Nullable Resolved resolved;

    Identity(Session session, long loginId) {
        this.session = session;
        this.loginId = loginId;
    }

    Authority authority() {
        return resolve().authority;
    }

    long sessionRoleId() {
        return resolve().sessionRoleId;
    }

    SearchPath searchPath() {
        return resolve().path;
    }

    private Resolved resolve() {
        Dictionary dictionary = session.schema.dictionary();
        Settings settings = session.transaction.settings();
        Resolved known = resolved;
        if (known == null || !known.dictionary.equals(dictionary) || !known.settings.equals(settings)) {
            long sessionRole =
                    become(loginId, Setting.SESSION_AUTHORIZATION, settings.get(Setting.SESSION_AUTHORIZATION));
            Authority authority =
                    new Authority(dictionary, become(sessionRole, Setting.ROLE, settings.get(Setting.ROLE)));
            List<String> schemas = settings.searchPath().schemas().stream()
                    .filter(name -> !name.equals(USER_SCHEMA) || dictionary.findSchema(authority.name()) != null)
                    .map(name -> name.equals(USER_SCHEMA) ? authority.name() : name)
                    .toList();
            known = new Resolved(dictionary, settings, sessionRole, authority, new SearchPath(schemas));
            resolved = known;
        }
        return known;
    }

    private long become(long from, Setting setting, String name) {
        if (name.equals(setting.initial)) {
            return from;
        }
        Dictionary dictionary = session.schema.dictionary();
        RoleDef role = dictionary.findRole(name);
        Authority before = new Authority(dictionary, from);
        boolean allowed = role != null
                && (setting == Setting.ROLE
                        ? before.mayBecome(role.id())
                        : before.isAdministrator() || role.id() == from);
        return allowed ? requireNonNull(role).id() : NOBODY;
    }

    /** For {@code SET ROLE} and {@code SET SESSION AUTHORIZATION}. */
    void requireOpen(Setting setting, String name) {
        if (become(setting == Setting.ROLE ? sessionRoleId() : loginId, setting, name) == NOBODY) {
            throw session.schema.dictionary().findRole(name) == null
                    ? new SqlException(SqlState.INVALID_PARAMETER, "role \"" + name + "\" does not exist")
                    : Authority.refusal(
                            "permission denied to set " + setting.key().replace('_', ' ') + " \"" + name + "\"");
        }
    }
}
