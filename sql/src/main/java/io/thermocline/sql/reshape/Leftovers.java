package io.thermocline.sql.reshape;

import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.schema.SchemaStore;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.table.Tables;
import io.thermocline.transaction.Txn;

/** Removes what an online operation has begun and not finished: its targets, or its index. */
public final class Leftovers {
    private Leftovers() {}

    /** To be called at opening, before any statement runs. */
    public static void removeAll(SchemaStore schemas, Tables tables) {
        for (TableDef table : schemas.tables()) {
            if (hasAny(table)) {
                schemas.amend(table.id(), (transaction, latest) -> without(transaction, latest, tables));
            }
        }
    }

    /** Runs an operation that leaves nothing behind if it fails. */
    static void guard(DdlContext context, long tableId, Runnable operation) {
        // One that failed with the disk may have been unable to tidy up.
        remove(context, tableId);
        try {
            operation.run();
        } catch (RuntimeException failure) {
            try {
                remove(context, tableId);
            } catch (RuntimeException e) {
                failure.addSuppressed(e);
            }
            throw failure;
        }
    }

    /** It waits for no writer. A statement that still writes to the stores has a snapshot, which keeps them. */
    private static void remove(DdlContext context, long tableId) {
        if (hasAny(context.schema().dictionary().table(tableId))) {
            context.schema()
                    .amend(
                            context.transaction(),
                            tableId,
                            (transaction, latest) -> without(transaction, latest, context.tables()));
        }
    }

    private static boolean hasAny(TableDef table) {
        return table.layout().reshaping() != null
                || table.indexes().stream().anyMatch(index -> !index.placement().ready());
    }

    private static TableDef without(Txn transaction, TableDef table, Tables tables) {
        TableDef clean = tables.withStores(
                transaction,
                table.withLayout(table.layout().withReshaping(null))
                        .withIndexes(table.indexes().stream()
                                .filter(index -> index.placement().ready())
                                .toList()));
        tables.discardStores(transaction, table, clean);
        return clean;
    }
}
