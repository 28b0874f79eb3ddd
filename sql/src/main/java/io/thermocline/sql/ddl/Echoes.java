package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Formula;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.syntax.Source;
import io.thermocline.sql.syntax.TableAction;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.sql.syntax.Term;
import io.thermocline.transaction.TableLock;
import java.util.List;

/**
 * In PostgreSQL each partition has indexes and defaults of its own, so its dumps say again for each what they have said
 * for the table. Here a partition has its table's. What merely repeats those is done already, and the rest is refused.
 */
final class Echoes {
    private Echoes() {}

    static boolean repeats(TableAction action, TableDef table) {
        return switch (action) {
            case TableAction.AddConstraint(TableElement.Key key) ->
                table.indexes().stream()
                        .anyMatch(index -> index.isConstraint()
                                && key.primary() == (index.role() == IndexDef.Role.PRIMARY_KEY)
                                && index.columns()
                                        .equals(key.columns().stream()
                                                .map(name -> table.column(name).number())
                                                .toList()));
            case TableAction.SetDefault(Name column, Source<Term> value)
            when value != null -> {
                Formula present = table.column(column).defaultValue();
                yield present != null && present.text().equals(value.text());
            }
            default -> false;
        };
    }

    static boolean repeats(Ddl.CreateIndex create, TableDef table) {
        List<IndexDef.Part> parts = Indexes.partsOf(create, table);
        return create.tablespace() == null
                && table.indexes().stream()
                        .anyMatch(index -> index.parts().equals(parts) && (index.isUnique() || !create.unique()));
    }

    static void note(DdlContext context, Relation partition) {
        context.notice("partition \"" + partition.name() + "\" has that already, from its table");
    }

    /** The partition's index was such an echo, and so does not exist. */
    static void attach(Ddl.AttachIndex attach, DdlContext context) {
        Lookup lookup = new Lookup(context);
        if (!(lookup.target(attach.target(), TableLock.SHARE_UPDATE_EXCLUSIVE) instanceof IndexDef index)) {
            return;
        }
        if (lookup.dictionary().table(index.tableId()).layout().partitioning() == null
                || lookup.find(attach.part(), TableLock.ACCESS_SHARE) != null) {
            throw new SqlException(
                            SqlState.WRONG_OBJECT_TYPE,
                            "cannot attach \"" + attach.part() + "\" to index \"" + index.name() + "\"")
                    .withHint("An index covers all partitions of its own table, and nothing else.");
        }
        context.notice("index \"" + index.name() + "\" covers every partition already");
    }
}
