package io.thermocline.sql.schema;

import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Remembers which tables have lost rows a partition at a time, until their global indexes have been purged of those.
 *
 * <pre>
 * key in the catalog store                   value
 * 05, long table id, long transaction id     varints: the partitions that none of the lost rows' keys lead to
 * </pre>
 */
public final class Losses {
    private static final byte KIND = 5;

    /** What a table has lost. No dead entry leads to the partitions whose ids are {@code intact}. */
    public record Loss(long tableId, List<Long> transactionIds, Set<Long> intact) {
        private Loss with(Loss other) {
            return new Loss(
                    tableId,
                    Stream.concat(transactionIds.stream(), other.transactionIds.stream())
                            .toList(),
                    intact.stream().filter(other.intact::contains).collect(Collectors.toSet()));
        }
    }

    private final CatalogRows rows;
    private final Store catalog;

    Losses(CatalogRows rows, Store catalog) {
        this.rows = rows;
        this.catalog = catalog;
    }

    /** Notes the loss, if the transaction has taken a partition's rows from the table. */
    void noteChange(Txn transaction, TableDef table) {
        Layout layout = table.layout();
        if (layout.retired().isEmpty() || !hasGlobalIndex(table)) {
            return;
        }
        long id = transaction.id();
        Set<Integer> kept =
                layout.partitions().stream().map(PartitionDef::store).collect(Collectors.toSet());
        if (layout.retired().stream()
                .anyMatch(each -> each.retiredBy() == id
                        && !kept.contains(each.partition().store()))) {
            write(
                    transaction,
                    table,
                    partition -> partition.bornBy() != id && !partition.bounds().equals(Bounds.DEFAULT));
        }
    }

    /** To be called at opening, when the volatile partitions have lost their rows. */
    public void noteRestart(List<TableDef> tables, IntPredicate isVolatile) {
        Map<Long, Loss> earlier = list();
        for (TableDef table : tables) {
            if (hasGlobalIndex(table)
                    && table.layout().partitions().stream().anyMatch(each -> isVolatile.test(each.space()))) {
                // One row takes the place of the earlier ones, or short runs would pile them up.
                Loss old = earlier.get(table.id());
                rows.transact(transaction -> {
                    if (old != null) {
                        erase(transaction, old);
                    }
                    write(
                            transaction,
                            table,
                            each -> !isVolatile.test(each.space()) && (old == null || old.intact.contains(each.id())));
                });
            }
        }
    }

    /** By table. That may have been dropped since. */
    public Map<Long, Loss> list() {
        Map<Long, Loss> losses = new TreeMap<>();
        rows.transact(transaction -> {
            try (View view = transaction.latest()) {
                RangeCursor cursor = view.scan(catalog, new byte[] {KIND}, new byte[] {KIND + 1}, false);
                while (cursor.next()) {
                    Loss loss = read(ByteBuffer.wrap(cursor.key()), cursor.value());
                    losses.merge(loss.tableId, loss, Loss::with);
                }
            }
        });
        return losses;
    }

    /** Forgets a loss that has been made good. Those that were noted after it was listed remain. */
    public void settle(Loss loss) {
        rows.transact(transaction -> erase(transaction, loss));
    }

    private static boolean hasGlobalIndex(TableDef table) {
        return table.indexes().stream().anyMatch(index -> index.placement().global());
    }

    private void write(Txn transaction, TableDef table, Predicate<PartitionDef> isIntact) {
        ByteWriter out = new ByteWriter();
        table.layout().partitions().stream().filter(isIntact).forEach(partition -> out.writeVarint(partition.id()));
        transaction.overwrite(catalog, key(table.id(), transaction.id()), out.toArray());
    }

    private static Loss read(ByteBuffer key, byte[] value) {
        Set<Long> intact = new HashSet<>();
        for (ByteReader in = new ByteReader(value); in.position() < value.length; ) {
            intact.add(in.readVarint());
        }
        return new Loss(key.getLong(1), List.of(key.getLong(1 + Long.BYTES)), intact);
    }

    private void erase(Txn transaction, Loss loss) {
        loss.transactionIds.forEach(id -> transaction.erase(catalog, key(loss.tableId, id), false));
    }

    private static byte[] key(long tableId, long transactionId) {
        return ByteBuffer.allocate(1 + 2 * Long.BYTES)
                .put(KIND)
                .putLong(tableId)
                .putLong(transactionId)
                .array();
    }
}
