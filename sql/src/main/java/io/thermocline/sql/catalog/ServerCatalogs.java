package io.thermocline.sql.catalog;

import static java.util.stream.Collectors.joining;

import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.sql.admin.AdvisoryLocks;
import io.thermocline.sql.bind.SessionEnvironment;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.schema.VirtualTable.Reading;
import io.thermocline.sql.system.Facts;
import io.thermocline.sql.system.SystemView;
import io.thermocline.sql.type.Oid;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.Activity;
import io.thermocline.transaction.TableLock;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables that describe the database as a whole: its roles, tablespaces, settings and sessions. */
final class ServerCatalogs {
    static final long UTF8 = 6;

    private static final String HIDDEN = "********";
    private static final String ROLE_COLUMNS = """
            oid:oid rolname rolsuper:boolean rolinherit:boolean rolcreaterole:boolean rolcreatedb:boolean=f rolcanlogin:boolean
            rolreplication:boolean=f rolbypassrls:boolean=f rolconnlimit:integer rolpassword rolvaliduntil:timestamptz rolconfig:texts
            """;
    private static final String USER_COLUMNS =
            "usename usesysid:oid usecreatedb:boolean=f usesuper:boolean userepl:boolean=f usebypassrls:boolean=f passwd valuntil:timestamptz useconfig:texts";

    static final SystemView ROLES = SystemView.live("pg_roles", ROLE_COLUMNS, reading -> roles(reading, false));
    static final SystemView AUTHID = SystemView.live("pg_authid", ROLE_COLUMNS, reading -> roles(reading, true));
    static final SystemView USER = SystemView.live("pg_user", USER_COLUMNS, reading -> users(reading, false));
    static final SystemView SHADOW = SystemView.live("pg_shadow", USER_COLUMNS, reading -> users(reading, true));

    static final SystemView AUTH_MEMBERS = new SystemView(
            "pg_auth_members",
            "roleid:oid member:oid grantor:oid=10 admin_option:boolean=f",
            dictionary -> dictionary.roles().stream()
                    .flatMap(member -> member.memberOf().stream()
                            .sorted()
                            .map(group -> new Facts().with("roleid", group).with("member", member.id()))));

    static final SystemView DATABASE = new SystemView(
            "pg_database",
            """
            oid:oid datname datdba:oid=10 encoding:integer datlocprovider=c datistemplate:boolean=f datallowconn:boolean=t
            datconnlimit:integer=-1 datfrozenxid:oid=0 datminmxid:oid=0 dattablespace:oid datcollate=C datctype=C daticulocale
            datcollversion datacl:texts
            """,
            dictionary -> Stream.of(new Facts()
                    .with("oid", Oids.DATABASE)
                    .with("datname", Dictionary.DATABASE)
                    .with("encoding", UTF8)
                    .with("dattablespace", Oids.ofTablespace(TablespaceDefinition.MAIN.space()))
                    .withValue("datacl", AccessLists.of(dictionary, Securable.DATABASE, RoleDef.ADMIN.id()))));

    static final SystemView TABLESPACE = SystemView.live(
            "pg_tablespace",
            "oid:oid spcname spcowner:oid=10 spcacl:texts spcoptions:texts",
            reading -> sessionOf(reading).instance().tablespaceNames().entrySet().stream()
                    .map(space -> new Facts()
                            .with("oid", Oids.ofTablespace(space.getKey()))
                            .with("spcname", space.getValue())
                            .withValue(
                                    "spcacl",
                                    AccessLists.of(
                                            reading.dictionary(),
                                            Securable.ofTablespace(space.getKey(), space.getValue()),
                                            RoleDef.ADMIN.id()))));

    static final SystemView SETTINGS = SystemView.live(
            "pg_settings",
            "name setting unit category short_desc context vartype=string source boot_val reset_val",
            reading -> sessionOf(reading).settings().entrySet().stream()
                    .map(setting -> new Facts().with("name", setting.getKey()).with("setting", setting.getValue())));

    static final SystemView PREPARED_STATEMENTS = SystemView.live(
            "pg_prepared_statements",
            "name statement parameter_types:texts from_sql:boolean",
            reading -> sessionOf(reading).preparedStatements().stream()
                    .map(each -> new Facts()
                            .with("name", each.name())
                            .with("statement", each.sql())
                            .withValue(
                                    "parameter_types",
                                    each.types().stream().map(SqlType::toString).toList())
                            .withValue("from_sql", each.fromSql())));

    static final SystemView STAT_ACTIVITY = SystemView.live("pg_stat_activity", """
            datid:oid datname pid:integer usesysid:oid usename application_name client_addr backend_start:timestamptz
            xact_start:timestamptz wait_event_type wait_event state query backend_type
            """, ServerCatalogs::activity);

    static final SystemView LOCKS = SystemView.live(
            "pg_locks",
            "locktype database:oid relation:oid classid:oid objid:oid objsubid:smallint pid:integer mode granted:boolean",
            reading -> Stream.concat(advisoryLocks(reading), tableLocks(reading))
                    .map(row -> row.with("database", Oids.DATABASE)));

    private ServerCatalogs() {}

    private static SessionEnvironment sessionOf(Reading reading) {
        return (SessionEnvironment) reading.environment();
    }

    /** The reader must be an administrator too, even behind an administrator's view. */
    private static Stream<RoleDef> rolesFor(Reading reading, boolean withSecrets) {
        if (withSecrets) {
            sessionOf(reading).authority().requireAdministrator("read the verifiers of passwords");
        }
        return reading.dictionary().roles().stream();
    }

    private static Stream<Facts> roles(Reading reading, boolean withSecrets) {
        return rolesFor(reading, withSecrets)
                .map(role -> new Facts()
                        .with("oid", role.id())
                        .with("rolname", role.name())
                        .withValue("rolsuper", role.superuser())
                        .withValue("rolinherit", role.inherit())
                        .withValue("rolcreaterole", role.superuser())
                        .withValue("rolcanlogin", role.login())
                        .with("rolconnlimit", role.connectionLimit())
                        .with("rolpassword", withSecrets ? role.verifier() : HIDDEN)
                        .withValue("rolvaliduntil", role.validUntil()));
    }

    private static Stream<Facts> users(Reading reading, boolean withSecrets) {
        return rolesFor(reading, withSecrets)
                .filter(RoleDef::login)
                .map(role -> new Facts()
                        .with("usename", role.name())
                        .with("usesysid", role.id())
                        .withValue("usesuper", role.superuser())
                        .with("passwd", withSecrets ? role.verifier() : HIDDEN)
                        .withValue("valuntil", role.validUntil()));
    }

    private static Stream<Facts> activity(Reading reading) {
        SessionEnvironment reader = sessionOf(reading);
        Set<Long> waiting = reader.instance().engine().storage().transactions().activities().stream()
                .filter(Activity::waiting)
                .map(Activity::owner)
                .collect(Collectors.toSet());
        return reader.instance().sessionsSeenBy(reader).stream()
                .map(session -> new Facts()
                        .with("datid", Oids.DATABASE)
                        .with("datname", Dictionary.DATABASE)
                        .with("pid", session.id())
                        .with("usesysid", session.roleId())
                        .with("usename", reading.dictionary().roleName(session.roleId()))
                        .with("application_name", session.applicationName())
                        .with("client_addr", session.address())
                        .withTime("backend_start", session.start())
                        .withTime("xact_start", session.transactionStart())
                        .with("wait_event_type", waiting.contains(session.id()) ? "Lock" : null)
                        .with(
                                "state",
                                session.active()
                                        ? "active"
                                        : session.transactionStart() == null ? "idle" : "idle in transaction")
                        .with("query", session.statement())
                        .with("backend_type", "client backend"));
    }

    private static Stream<Facts> advisoryLocks(Reading reading) {
        return sessionOf(reading).instance().advisoryLocks().list().entrySet().stream()
                .map(entry -> {
                    AdvisoryLocks.Lock lock = entry.getKey();
                    return new Facts()
                            .with("locktype", "advisory")
                            .with("classid", lock.key().number() >>> Integer.SIZE)
                            .with("objid", lock.key().number() & Oid.MAX)
                            .with("objsubid", lock.key().pair() ? 2 : 1)
                            .with("pid", lock.sessionId())
                            .with("mode", lock.shared() ? "ShareLock" : "ExclusiveLock")
                            .withValue("granted", entry.getValue());
                });
    }

    private static Stream<Facts> tableLocks(Reading reading) {
        return sessionOf(reading).instance().engine().storage().transactions().activities().stream()
                .flatMap(activity -> Stream.concat(activity.held().stream(), Stream.ofNullable(activity.wanted()))
                        .filter(lock -> reading.dictionary().find(lock.object()) != null)
                        .map(lock -> new Facts()
                                .with("locktype", "relation")
                                .with("relation", lock.object())
                                .with("pid", activity.owner())
                                .with("mode", nameOf(lock.mode()))
                                .withValue("granted", !lock.equals(activity.wanted()))));
    }

    /** Such as {@code AccessShareLock}. */
    private static String nameOf(TableLock mode) {
        return Arrays.stream(mode.name().split("_", -1))
                .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
                .collect(joining("", "", "Lock"));
    }
}
