package io.thermocline.sql.ddl;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.catalog.Catalog;
import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.io.SqlState;
import io.thermocline.sql.Spelling;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Securable;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Name;
import org.jspecify.annotations.Nullable;

/** Finds the tablespaces that definitions name. */
public final class Tablespaces {
    private Tablespaces() {}

    /** The tablespace of a name, which then cannot be dropped before the transaction ends; or else {@code otherwise}. */
    static int named(DdlContext context, @Nullable Name name, int otherwise) {
        return name == null ? otherwise : named(context, name);
    }

    public static int named(DdlContext context, Name name) {
        Catalog catalog = context.tables().catalog();
        OpenTablespace tablespace = catalog.findTablespace(name.text());
        if (tablespace == null) {
            String meant = Spelling.hint(
                    name.text(),
                    catalog.tablespaces().stream().map(OpenTablespace::name).toList());
            throw new SqlException(SqlState.UNDEFINED_OBJECT, Lookup.missing("tablespace", name.text()))
                    .withHint(requireNonNullElse(meant, "Create it with CREATE TABLESPACE."))
                    .at(name.position());
        }
        context.authority().require(Securable.ofTablespace(tablespace.space(), name.text()), Privilege.CREATE);
        tablespace.enter(context.transaction(), false);
        return tablespace.space();
    }

    /** No other session sees what is temporary, so none could tell that it needs a tablespace. */
    static int namedFor(TableDef table, DdlContext context, @Nullable Name name, int otherwise) {
        int space = named(context, name, otherwise);
        if (name != null && table.isTemporary() && space != TablespaceDefinition.MAIN.space()) {
            throw SqlException.unsupported("a temporary table in tablespace \"" + name + "\"")
                    .withHint("Leave out TABLESPACE, or use a permanent table in a volatile tablespace.")
                    .at(name.position());
        }
        return space;
    }
}
