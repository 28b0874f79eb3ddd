package io.thermocline.sql.syntax;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Collects the options of {@code CREATE ROLE} and {@code ALTER ROLE}. They may come in any order, but only once. */
final class RoleOptions {
    private static final Set<String> KNOWN = Set.of("superuser", "login", "inherit");

    /** No role has these, so they can only be denied. */
    private static final Set<String> LACKING = Set.of("createdb", "createrole", "replication", "bypassrls");

    List<Name> memberOf = List.of();

    private final Set<String> seen = new HashSet<>();
    private final Map<String, Boolean> flags = new HashMap<>();
    private @Nullable Integer connectionLimit;
    private @Nullable String password;
    private @Nullable String validUntil;

    void flag(Token word) {
        boolean denied = word.getText().startsWith("no");
        String flag = word.getText().substring(denied ? 2 : 0);
        if (!KNOWN.contains(flag) && !LACKING.contains(flag)) {
            // Not quoted, since it may be a password that lacks its keyword.
            throw SyntaxErrors.of("unrecognized role option", word.getStartIndex());
        }
        if (LACKING.contains(flag) && !denied) {
            throw SqlException.unsupported(GrammarSupport.upper(word))
                    .withHint("Only a SUPERUSER manages roles and the system.")
                    .at(word.getStartIndex());
        }
        once(flag, word);
        flags.put(flag, !denied);
    }

    void password(Token word, String text) {
        once("password", word);
        password = text;
    }

    void connectionLimit(Token word, long limit) {
        once("connection", word);
        if (limit < -1 || limit > Integer.MAX_VALUE) {
            throw new SqlException(SqlState.INVALID_PARAMETER, "invalid connection limit: " + limit)
                    .at(word.getStartIndex());
        }
        connectionLimit = (int) limit;
    }

    void validUntil(Token word, String time) {
        once("valid", word);
        validUntil = time;
    }

    private void once(String option, Token word) {
        if (!seen.add(option)) {
            throw SyntaxErrors.of("conflicting or redundant options", word.getStartIndex());
        }
    }

    /** A user is a role that may log in, unless the options say otherwise. */
    Security.RoleChanges changes(boolean user) {
        if (user) {
            flags.putIfAbsent("login", true);
        }
        return new Security.RoleChanges(
                flags.get("superuser"),
                flags.get("login"),
                flags.get("inherit"),
                connectionLimit,
                password,
                validUntil);
    }
}
