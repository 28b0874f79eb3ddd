package io.thermocline.sql.access;

import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.ddl.Lookup;
import io.thermocline.sql.ddl.Tablespaces;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.Definition;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Grants;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.RoleDef;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.syntax.Security;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.WhenLocked;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Grants and revokes privileges, and changes owners. */
public final class Privileges {
    /** How many of the things that hold on to a role an error names. */
    private static final int MAX_NAMED = 100;

    private final DdlContext context;
    private final Lookup lookup;

    public Privileges(DdlContext context) {
        this.context = context;
        this.lookup = new Lookup(context);
    }

    private Dictionary dictionary() {
        return context.schema().dictionary();
    }

    /** An object that the session may manage. */
    private record Owned(Securable object, long owner) {}

    public void change(Security.Privileges change) {
        List<Owned> objects = change.objects().names().stream()
                .flatMap(name -> find(change.objects(), name))
                .toList();
        List<Long> grantees = change.grantees().stream()
                .map(name -> name.text().equals("public")
                        ? RoleDef.PUBLIC
                        : new Roles(context).keep(name).id())
                .toList();
        for (Owned owned : objects) {
            Set<Privilege> named = privileges(change.privileges(), owned.object.kind());
            Grants grants = locked(owned.object);
            for (long grantee : grantees) {
                if (grantee != owned.owner) {
                    Set<Privilege> held = new HashSet<>(grants.of(grantee));
                    var _ = change.grants() ? held.addAll(named) : held.removeAll(named);
                    grants = grants.with(grantee, held);
                } else if (!change.grants()) {
                    context.warn(
                            SqlState.PRIVILEGE_NOT_REVOKED,
                            "the owner of \"" + owned.object.name() + "\" keeps all privileges on it");
                }
            }
            context.schema().put(grants);
        }
    }

    private Grants locked(Securable object) {
        context.transaction().lockTable(object.grantsId(), TableLock.ACCESS_EXCLUSIVE, WhenLocked.WAIT);
        return dictionary().grantsOn(object);
    }

    private static Set<Privilege> privileges(List<Name> words, Securable.Kind kind) {
        Set<Privilege> named = words.isEmpty() ? kind.privileges() : EnumSet.noneOf(Privilege.class);
        for (Name word : words) {
            Privilege privilege = Privilege.find(word.text());
            if (privilege == null) {
                throw new SqlException(SqlState.SYNTAX_ERROR, "unrecognized privilege type \"" + word + "\"")
                        .at(word.position());
            }
            if (!kind.privileges().contains(privilege)) {
                throw new SqlException(
                                SqlState.INVALID_GRANT, "invalid privilege type " + privilege + " for " + kind.noun())
                        .at(word.position());
            }
            named.add(privilege);
        }
        return named;
    }

    private Stream<Owned> find(Security.Objects objects, QualifiedName name) {
        Name plain = new Name(name.toString(), name.position());
        Securable.Kind kind = objects.kind();
        if (objects.inSchemas()) {
            return dictionary()
                    .relationsIn(lookup.schema(plain, TableLock.ACCESS_SHARE).id())
                    .stream()
                    .filter(relation -> !(relation instanceof IndexDef)
                            && Securable.of(relation).kind() == kind)
                    .map(this::owned);
        }
        return Stream.of(
                switch (kind) {
                    case TABLE, SEQUENCE -> owned(relation(name, kind));
                    case SCHEMA -> owned(lookup.schema(plain, TableLock.ACCESS_SHARE));
                    case TABLESPACE ->
                        ofSystem(Securable.ofTablespace(Tablespaces.named(context, plain), plain.text()));
                    case DATABASE -> {
                        if (!plain.text().equals(Dictionary.DATABASE)) {
                            throw new SqlException(SqlState.NOT_A_DATABASE, "database \"" + name + "\" does not exist")
                                    .at(name.position());
                        }
                        yield ofSystem(Securable.DATABASE);
                    }
                });
    }

    private Relation relation(QualifiedName name, Securable.Kind kind) {
        Relation relation = lookup.require(name, TableLock.ACCESS_SHARE);
        if (relation instanceof IndexDef || (kind == Securable.Kind.SEQUENCE && !(relation instanceof SequenceDef))) {
            throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "\"" + relation.name() + "\" is not a " + kind.noun())
                    .at(name.position());
        }
        return relation;
    }

    private Owned owned(Definition definition) {
        Lookup.requireChangeable(definition);
        context.authority().requireOwner(definition);
        if (definition instanceof Relation relation && relation.isTemporary()) {
            throw SqlException.unsupported("an owner or a privilege for temporary \"" + relation.name() + "\"")
                    .withHint("No other session can see it.");
        }
        return new Owned(Securable.of(definition), dictionary().ownerOf(definition));
    }

    private Owned ofSystem(Securable object) {
        context.authority()
                .requireAdministrator("change privileges on a " + object.kind().noun());
        return new Owned(object, RoleDef.ADMIN.id());
    }

    public void setOwner(Security.RelationOwner change) {
        Relation relation = lookup.target(change.target(), TableLock.ACCESS_EXCLUSIVE);
        if (relation == null) {
            return;
        }
        RoleDef owner = new Roles(context).keep(change.owner());
        Definition holder = dictionary().holderOf(relation);
        if (holder.id() == relation.id()) {
            if (!context.authority().isAdministrator()) {
                new Authority(dictionary(), owner.id())
                        .require(dictionary().schema(relation.schemaId()), Privilege.CREATE);
            }
            give(relation, owner);
        } else if (dictionary().ownerOf(holder) != owner.id()) {
            throw SqlException.unsupported("an owner for \"" + relation.name() + "\" apart from that of its table")
                    .withHint("Change the owner of table \"" + holder.name() + "\".");
        }
    }

    public void setOwner(Security.SchemaOwner change) {
        give(lookup.schema(change.schema(), TableLock.SHARE_UPDATE_EXCLUSIVE), new Roles(context).keep(change.owner()));
    }

    public void give(Definition definition, RoleDef owner) {
        Securable object = owned(definition).object;
        if (!context.authority().mayBecome(owner.id())) {
            throw Authority.refusal("must be member of role \"" + owner + "\"");
        }
        context.schema().put(locked(object).withOwner(owner.id()));
    }

    /** For a tablespace that is new, since its number may have been used before. */
    public void forget(Securable object) {
        if (!dictionary().grantsOn(object).equals(object.initialGrants())) {
            context.schema().remove(locked(object));
        }
    }

    void requireUnmentioned(RoleDef role) {
        Dictionary dictionary = dictionary();
        Stream<String> owned = dictionary
                .securables()
                .filter(each -> dictionary.ownerOf(each) == role.id())
                .map(each -> "owner of " + Authority.nounOf(each) + " " + each.name());
        Stream<String> granted = Stream.of(
                        Stream.of(Securable.DATABASE),
                        context.engine().catalog().tablespaces().stream()
                                .map(each -> Securable.ofTablespace(each.space(), each.name())),
                        dictionary.securables().map(Securable::of))
                .flatMap(objects -> objects)
                .filter(object -> !dictionary.grantsOn(object).of(role.id()).isEmpty())
                .map(object -> "privileges for " + object.kind().noun() + " " + object.name());
        String reasons = Stream.concat(owned, granted).limit(MAX_NAMED).collect(joining("\n"));
        if (!reasons.isEmpty()) {
            throw new SqlException(
                            SqlState.DEPENDENT_OBJECTS_EXIST,
                            "role \"" + role + "\" cannot be dropped because some objects depend on it")
                    .withDetail(reasons);
        }
    }
}
