package io.thermocline.sql.dump;

import static java.util.stream.Collectors.joining;

import io.thermocline.sql.schema.Definition;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Grants;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The statements that make a database's roles, and give everything its owner and its grants. */
final class SecuritySql {
    private final Dictionary dictionary;
    private final List<String> statements = new ArrayList<>();

    private SecuritySql(Dictionary dictionary) {
        this.dictionary = dictionary;
    }

    static List<String> roles(Dictionary dictionary) {
        SecuritySql sql = new SecuritySql(dictionary);
        dictionary.roles().stream().filter(role -> !role.equals(RoleDef.ADMIN)).forEach(sql::define);
        dictionary
                .roles()
                .forEach(member -> sql.existing(member.memberOf())
                        .forEach(group ->
                                sql.statements.add("GRANT " + quote(group.name()) + " TO " + quote(member.name()))));
        return sql.statements;
    }

    /** {@code name} is the object's, as SQL takes it. */
    static List<String> grants(Dictionary dictionary, Securable object, String name) {
        SecuritySql sql = new SecuritySql(dictionary);
        Grants grants = dictionary.grantsOn(object);
        Set<Privilege> initial = object.initialGrants().of(RoleDef.PUBLIC);
        String on = " ON " + object.kind() + " " + name;
        if (!grants.of(RoleDef.PUBLIC).equals(initial)) {
            sql.statements.add("REVOKE ALL" + on + " FROM PUBLIC");
            sql.grant(grants.of(RoleDef.PUBLIC), on, "PUBLIC");
        }
        sql.existing(grants.byRole().keySet()).forEach(role -> sql.grant(grants.of(role.id()), on, quote(role.name())));
        return sql.statements;
    }

    /** For a schema or a relation. */
    static List<String> ownerAndGrants(Dictionary dictionary, Definition definition) {
        String name =
                definition instanceof Relation relation ? dictionary.qualifiedName(relation) : quote(definition.name());
        List<String> statements = new ArrayList<>();
        RoleDef owner = dictionary.findRole(dictionary.ownerOf(definition));
        if (dictionary.holderOf(definition).id() == definition.id()
                && owner != null
                && owner.id() != RoleDef.ADMIN.id()) {
            statements.add(
                    "ALTER " + Securable.of(definition).kind() + " " + name + " OWNER TO " + quote(owner.name()));
        }
        statements.addAll(grants(dictionary, Securable.of(definition), name));
        return statements;
    }

    private void define(RoleDef role) {
        statements.add((role.id() == RoleDef.ADMIN.id() ? "ALTER" : "CREATE") + " ROLE " + quote(role.name())
                + (role.superuser() ? " SUPERUSER" : "") + (role.login() ? " LOGIN" : "")
                + (role.inherit() ? "" : " NOINHERIT")
                + (role.connectionLimit() < 0 ? "" : " CONNECTION LIMIT " + role.connectionLimit())
                + (role.verifier() == null ? "" : " PASSWORD '" + role.verifier() + "'")
                + (role.validUntil() == null
                        ? ""
                        : " VALID UNTIL '" + TextForm.format(SqlType.TIMESTAMPTZ, role.validUntil(), ZoneOffset.UTC)
                                + "'"));
    }

    /** In a salvage, some may be lost. */
    private Stream<RoleDef> existing(Set<Long> ids) {
        return dictionary.roles().stream().filter(role -> ids.contains(role.id()));
    }

    private void grant(Set<Privilege> privileges, String on, String grantee) {
        if (!privileges.isEmpty()) {
            statements.add(privileges.stream()
                    .sorted()
                    .map(Privilege::name)
                    .collect(joining(", ", "GRANT ", on + " TO " + grantee)));
        }
    }

    private static String quote(String name) {
        return Identifiers.quote(name);
    }
}
