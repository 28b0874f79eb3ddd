package io.thermocline.sql.catalog;

import static io.thermocline.sql.catalog.DefinitionFunctions.given;
import static io.thermocline.sql.catalog.PgFunctions.dictionary;
import static io.thermocline.sql.catalog.PgFunctions.session;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.function.Arguments;
import io.thermocline.sql.function.Library;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Securable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code has_table_privilege} and its kin. Each takes a role or means the current one, then an object, then privileges. */
final class PrivilegeFunctions {
    /** Whether a role has a privilege on the object at an index of the arguments; null if there is no such object. */
    @FunctionalInterface
    private interface Test {
        @Nullable
        Boolean apply(Authority role, Arguments a, int index, String privilege);
    }

    private PrivilegeFunctions() {}

    static void declare(Library library) {
        declare(
                library,
                "has_table_privilege, has_sequence_privilege, has_any_column_privilege",
                "regclass",
                (role, a, i, word) -> given(
                        Oids.relation(role.dictionary(), DefinitionFunctions.oidAt(a, i)),
                        relation -> role.has(privilege(word), relation)));
        declare(
                library,
                "has_schema_privilege",
                "regnamespace",
                (role, a, i, word) -> given(
                        Oids.schema(role.dictionary(), DefinitionFunctions.oidAt(a, i)),
                        schema -> role.has(privilege(word), schema)));
        declare(
                library,
                "pg_has_role",
                "regrole",
                (role, a, i, word) -> word.equalsIgnoreCase("member")
                        ? role.mayBecome(DefinitionFunctions.oidAt(a, i))
                        : privilege(word) == Privilege.USAGE && role.hasRightsOf(DefinitionFunctions.oidAt(a, i)));
        for (String parameter : List.of("text", "oid")) {
            declare(
                    library,
                    "has_database_privilege",
                    parameter,
                    (role, a, i, word) -> isDatabase(a.get(i)) ? role.has(privilege(word), Securable.DATABASE) : null);
            declare(
                    library,
                    "has_tablespace_privilege",
                    parameter,
                    (role, a, i, word) -> given(tablespace(a, i), space -> role.has(privilege(word), space)));
        }
    }

    private static void declare(Library library, String names, String object, Test test) {
        library.general(
                names + "(" + object + ", text) boolean",
                a -> any(session(a.environment()).authority(), a, 0, test));
        library.general(
                names + "(regrole, " + object + ", text) boolean",
                a -> any(new Authority(dictionary(a.environment()), DefinitionFunctions.oidAt(a, 0)), a, 1, test));
    }

    private static @Nullable Boolean any(Authority role, Arguments a, int index, Test test) {
        boolean found = false;
        for (String word : a.text(index + 1).split(",", -1)) {
            Boolean has = test.apply(role, a, index, word.strip());
            if (has == null) {
                return null;
            }
            found |= has;
        }
        return found;
    }

    private static Privilege privilege(String word) {
        Privilege privilege = Privilege.find(word);
        if (privilege == null) {
            throw new SqlException(SqlState.INVALID_PARAMETER, "unrecognized privilege type: \"" + word + "\"");
        }
        return privilege;
    }

    static boolean isDatabase(Object nameOrOid) {
        return nameOrOid.equals(Dictionary.DATABASE) || nameOrOid.equals(Oids.DATABASE);
    }

    static @Nullable Securable tablespace(Arguments a, int index) {
        return session(a.environment()).instance().tablespaceNames().entrySet().stream()
                .filter(space ->
                        a.get(index).equals(space.getValue()) || a.get(index).equals(Oids.ofTablespace(space.getKey())))
                .findAny()
                .map(space -> Securable.ofTablespace(space.getKey(), space.getValue()))
                .orElse(null);
    }
}
