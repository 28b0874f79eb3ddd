package io.thermocline.sql.ddl;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.transaction.TableLock;
import java.util.stream.IntStream;

/**
 * Keeps what a restart empties apart from what it keeps: no durable row may reference a volatile one, and no index may
 * disagree with its rows. It counts the tablespaces that an interval or a lifecycle will put rows in, so that neither
 * has to ask.
 */
final class Durability {
    private final DdlContext context;
    private final Lookup lookup;

    Durability(DdlContext context) {
        this.context = context;
        this.lookup = new Lookup(context);
    }

    /** Checks a table whose rows are to lie in other tablespaces. */
    void requireOfChange(TableDef before, TableDef after) {
        after.indexes().forEach(index -> require(after, index));
        if (has(after, true) && !has(before, true)) {
            for (ForeignKeyDef key : lookup.dictionary().referencing(after.id())) {
                require(key, steady(key.tableId(), after), after);
            }
        }
        if (has(after, false) && !has(before, false)) {
            for (ForeignKeyDef key : after.foreignKeys()) {
                require(key, after, steady(key.parentId(), after));
            }
        }
    }

    /** The other end of a foreign key, once no move of its own is under way. */
    private TableDef steady(long id, TableDef changed) {
        if (id == changed.id()) {
            return changed;
        }
        lookup.lock(id, TableLock.SHARE_UPDATE_EXCLUSIVE);
        return lookup.dictionary().table(id);
    }

    void require(ForeignKeyDef key, TableDef child, TableDef parent) {
        if (has(parent, true) && has(child, false)) {
            throw new SqlException(
                            SqlState.INVALID_TABLE_DEFINITION,
                            "durable rows of table \"" + child.name() + "\" may not reference table \"" + parent.name()
                                    + "\" while any of it is in a volatile tablespace")
                    .withDetail("A restart would break foreign key \"" + key.name() + "\".")
                    .withHint("Keep all of \"" + parent.name() + "\" in durable tablespaces, or all of \""
                            + child.name() + "\" in volatile ones.");
        }
    }

    /** A global index checks each entry against its row, so it alone may outlive the rows. */
    void require(TableDef table, IndexDef index) {
        IndexDef.Placement placement = index.placement();
        if (placement.space() == IndexDef.Placement.WITH_DATA) {
            return;
        }
        boolean isVolatile = context.tables().isVolatile(placement.space());
        if (has(table, !isVolatile) && (isVolatile || !placement.global())) {
            throw new SqlException(
                            SqlState.INVALID_TABLE_DEFINITION,
                            "index \"" + index.name() + "\" in " + (isVolatile ? "volatile" : "durable")
                                    + " tablespace \""
                                    + context.tables()
                                            .tablespace(placement.space())
                                            .name() + "\" cannot index "
                                    + (isVolatile ? "durable" : "volatile") + " rows of table \"" + table.name() + "\"")
                    .withHint("Create the index without TABLESPACE, so that it lies with its rows.");
        }
    }

    private boolean has(TableDef table, boolean isVolatile) {
        return spacesOf(table.layout()).anyMatch(space -> context.tables().isVolatile(space) == isVolatile);
    }

    private static IntStream spacesOf(Layout layout) {
        IntStream.Builder spaces = IntStream.builder();
        layout.partitions().forEach(partition -> spaces.add(partition.space()));
        Partitioning partitioning = layout.partitioning();
        if (partitioning != null) {
            if (partitioning.interval() != null) {
                spaces.add(layout.space());
            }
            partitioning.lifecycle().stream()
                    .filter(rule -> rule.space() != Partitioning.Rule.DROP)
                    .forEach(rule -> spaces.add(rule.space()));
        }
        return spaces.build().distinct();
    }
}
