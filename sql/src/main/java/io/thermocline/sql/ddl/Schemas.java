package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.access.Privileges;
import io.thermocline.sql.access.Roles;
import io.thermocline.sql.schema.Droppable;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.SchemaDef;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.transaction.TableLock;
import java.util.ArrayList;
import java.util.List;

/** Creates, renames and drops schemas. */
final class Schemas {
    private final DdlContext context;
    private final Lookup lookup;

    Schemas(DdlContext context) {
        this.context = context;
        this.lookup = new Lookup(context);
    }

    void create(Ddl.CreateSchema create) {
        if (claim(create.name(), create.ifNotExists())) {
            SchemaDef schema =
                    new SchemaDef(context.schema().newId(), create.name().text(), null);
            context.schema().put(schema);
            if (create.owner() != null) {
                new Privileges(context).give(schema, new Roles(context).keep(create.owner()));
            }
        }
    }

    void rename(Ddl.RenameSchema rename) {
        SchemaDef schema = lookup.schema(rename.name(), TableLock.ACCESS_EXCLUSIVE);
        claim(rename.newName(), false);
        context.schema().put(new SchemaDef(schema.id(), rename.newName().text(), schema.comment()));
    }

    private boolean claim(Name name, boolean ifNotExists) {
        context.authority().require(Securable.DATABASE, Privilege.CREATE);
        if (name.text().startsWith("pg_")) {
            throw new SqlException(SqlState.RESERVED_NAME, "unacceptable schema name \"" + name + "\"")
                    .withDetail("The prefix \"pg_\" is reserved for system schemas.")
                    .at(name.position());
        }
        return new Names(context).claim(Names.SCHEMAS, name, ifNotExists);
    }

    void drop(Ddl.DropSchemas drop) {
        List<Droppable> targets = new ArrayList<>();
        for (Name name : drop.names()) {
            SchemaDef schema = drop.ifExists()
                    ? lookup.findSchema(name.text(), TableLock.ACCESS_EXCLUSIVE)
                    : lookup.schema(name, TableLock.ACCESS_EXCLUSIVE);
            if (schema == null) {
                lookup.skip(Lookup.missing("schema", name.text()));
            } else {
                targets.add(new Droppable.Whole(schema));
            }
        }
        new Drops(context).remove(targets, drop.cascade());
    }
}
