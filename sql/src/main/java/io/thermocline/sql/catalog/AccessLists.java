package io.thermocline.sql.catalog;

import static java.util.stream.Collectors.joining;

import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Grants;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.Securable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Grants as PostgreSQL lists them: {@code reader=r/owner}. */
final class AccessLists {
    private AccessLists() {}

    /** Null if nobody but the owner has any. */
    static @Nullable List<String> of(Dictionary dictionary, Securable object, long owner) {
        Grants grants = dictionary.grantsOn(object);
        boolean usual = object.kind() == Securable.Kind.DATABASE
                ? grants.equals(object.initialGrants())
                : grants.byRole().isEmpty();
        return usual
                ? null
                : Stream.concat(
                                Stream.of(item(dictionary, owner, object.kind().privileges(), owner)),
                                grants.byRole().keySet().stream()
                                        .filter(role -> role != owner)
                                        .sorted()
                                        .map(role -> item(dictionary, role, grants.of(role), owner)))
                        .toList();
    }

    /** What null stands for, as {@code acldefault} gives it. */
    static List<String> usual(Dictionary dictionary, String kindLetter, long owner) {
        Securable.Kind kind = switch (kindLetter) {
            case "r" -> Securable.Kind.TABLE;
            case "s" -> Securable.Kind.SEQUENCE;
            case "n" -> Securable.Kind.SCHEMA;
            case "t" -> Securable.Kind.TABLESPACE;
            case "d" -> Securable.Kind.DATABASE;
            default -> null;
        };
        if (kind == null) {
            return List.of();
        }
        String owners = item(dictionary, owner, kind.privileges(), owner);
        return kind == Securable.Kind.DATABASE
                ? List.of(
                        item(
                                dictionary,
                                RoleDef.PUBLIC,
                                Securable.DATABASE.initialGrants().of(RoleDef.PUBLIC),
                                owner),
                        owners)
                : List.of(owners);
    }

    private static String item(Dictionary dictionary, long role, Set<Privilege> privileges, long grantor) {
        return (role == RoleDef.PUBLIC ? "" : quoted(dictionary.roleName(role)))
                + privileges.stream()
                        .sorted()
                        .map(each -> String.valueOf(each.letter()))
                        .collect(joining("", "=", "/"))
                + quoted(dictionary.roleName(grantor));
    }

    private static String quoted(String name) {
        return name.matches("\\w+") ? name : '"' + name.replace("\"", "\"\"") + '"';
    }
}
