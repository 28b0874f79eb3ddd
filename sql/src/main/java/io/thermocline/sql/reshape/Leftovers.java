package io.thermocline.sql.reshape;

import io.thermocline.io.RefusedException;
import io.thermocline.sql.ddl.DdlContext;
import io.thermocline.sql.schema.SchemaStore;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.table.Tables;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.TransactionManager;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.WhenLocked;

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

    /** For the background: takes only those whose operation has failed with the disk, and could not tidy up. */
    static void removeAbandoned(SchemaStore schemas, Tables tables, TransactionManager transactions) {
        for (TableDef table : schemas.tables()) {
            if (hasAny(table)) {
                Txn holder = transactions.begin(TransactionSettings.IMPATIENT);
                try {
                    holder.lockTable(table.id(), TableLock.SHARE_UPDATE_EXCLUSIVE, WhenLocked.FAIL);
                    if (schemas.committed().find(table.id()) instanceof TableDef locked && hasAny(locked)) {
                        schemas.amend(table.id(), (transaction, latest) -> without(transaction, latest, tables));
                    }
                } catch (RefusedException _) {
                    // It is still running, or the disk is still full.
                } finally {
                    holder.rollback();
                }
            }
        }
    }

    /** Runs an operation that leaves nothing behind if it fails. */
    static void guard(DdlContext context, long tableId, Runnable operation) {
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

    /**
     * The caller's lock shows that no online operation is running on the table, if that is what it is. It waits for no
     * writer: a statement that still writes to the stores has a snapshot, which keeps them.
     */
    public static void remove(DdlContext context, long tableId) {
        if (context.schema().dictionary().find(tableId) instanceof TableDef table && hasAny(table)) {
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
