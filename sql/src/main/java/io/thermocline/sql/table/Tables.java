package io.thermocline.sql.table;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.thermocline.catalog.Catalog;
import io.thermocline.catalog.Engine;
import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.type.Casts;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Stores;
import io.thermocline.transaction.TransactionManager;
import io.thermocline.transaction.Txn;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;

/** Opens a database's tables, and makes and drops their stores. {@link TableWork} does what DDL needs of their rows. */
public final class Tables {
    /** No key of a primary key begins with this, so the rows from before one was dropped can keep theirs. */
    static final byte ROW_NUMBER = (byte) 0xFE;

    private static final int REMEMBERED_TABLES = 10_000;

    private final Engine engine;
    private final Stores stores;
    private final LongSupplier rowNumbers;

    /** By identity, for as long as a plan uses them. */
    private final Cache<TableDef, StoredTable> opened = Caffeine.newBuilder()
            .executor(Runnable::run)
            .weakKeys()
            .weakValues()
            .build();

    private final Cache<Long, StoredTable.Memory> memories = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(REMEMBERED_TABLES)
            .build();

    public Tables(Engine engine, LongSupplier rowNumbers) {
        this.engine = engine;
        this.stores = engine.storage().transactions().stores();
        this.rowNumbers = rowNumbers;
    }

    /** The caller holds a lock on the table. Its stores need not exist yet. Bounds that overlap are refused. */
    public StoredTable open(TableDef table) {
        return opened.get(
                table, _ -> new StoredTable(table, this, memories.get(table.id(), _ -> new StoredTable.Memory())));
    }

    public Catalog catalog() {
        return engine.catalog();
    }

    public OpenTablespace tablespace(int space) {
        return engine.catalog().tablespace(space);
    }

    /** The table with a new store wherever it lacks one, the targets of its reshaping included. */
    public TableDef withStores(Txn transaction, TableDef table) {
        return withStores(transaction, transaction, table);
    }

    /**
     * The same for a statement that has a second transaction make the stores. Only its own enters their tablespaces: the
     * other could queue behind somebody who waits for the statement.
     */
    public TableDef withStores(Txn own, Txn creator, TableDef table) {
        IntUnaryOperator create = space -> createStore(own, creator, table, space);
        Layout layout = table.layout();
        UnaryOperator<List<PartitionDef>> built = partitions -> partitions.stream()
                .map(partition -> withStores(create, table, partition))
                .toList();
        Layout.Reshaping reshaping = layout.reshaping();
        List<IndexDef> indexes = new ArrayList<>();
        for (IndexDef index : table.indexes()) {
            IndexDef.Placement placement = index.placement();
            boolean lacks = placement.global() && placement.store() == Layout.UNBUILT;
            indexes.add(
                    lacks
                            ? index.withPlacement(placement.withStore(create.applyAsInt(spaceOfGlobal(index, layout))))
                            : index);
        }
        return table.withIndexes(indexes)
                .withLayout(layout.withPartitions(built.apply(layout.partitions()))
                        .withReshaping(
                                reshaping == null
                                        ? null
                                        : new Layout.Reshaping(reshaping.sources(), built.apply(reshaping.targets())))
                        .forgetting(engine.storage().transactions()::isSeenByAll));
    }

    /** A partition of the table with a new store wherever it lacks one. */
    public PartitionDef withStores(Txn transaction, TableDef table, PartitionDef partition) {
        return withStores(space -> createStore(transaction, transaction, table, space), table, partition);
    }

    private static PartitionDef withStores(IntUnaryOperator create, TableDef table, PartitionDef partition) {
        int rows = partition.store() == Layout.UNBUILT ? create.applyAsInt(partition.space()) : partition.store();
        Map<Long, Integer> indexStores = new HashMap<>();
        for (IndexDef index : table.indexes()) {
            if (index.hasLocalTrees()) {
                int store = partition.storeOf(index);
                indexStores.put(
                        index.id(),
                        store == Layout.UNBUILT ? create.applyAsInt(spaceOf(index, partition.space())) : store);
            }
        }
        return rows == partition.store() && indexStores.equals(partition.indexStores())
                ? partition
                : partition.withStores(rows, Map.copyOf(indexStores));
    }

    /** A global index must survive a restart for the sake of the durable partitions that the table may ever get. */
    public int spaceOfGlobal(IndexDef index, Layout layout) {
        return spaceOf(index, isVolatile(layout.space()) ? TablespaceDefinition.MAIN.space() : layout.space());
    }

    public boolean isVolatile(int space) {
        return tablespace(space).definition().kind() == StoreKind.VOLATILE;
    }

    private static int spaceOf(IndexDef index, int dataSpace) {
        int own = index.placement().space();
        return own == IndexDef.Placement.WITH_DATA ? dataSpace : own;
    }

    private int createStore(Txn own, Txn creator, TableDef table, int space) {
        OpenTablespace home = tablespace(space);
        home.enter(own, true);
        return creator.createStore(
                        space,
                        table.isTemporary()
                                ? StoreKind.TEMPORARY
                                : home.definition().kind())
                .id();
    }

    /** Drops, if the transaction commits, those of the {@code old} stores that are not {@code kept}. */
    public void dropStores(Txn transaction, Collection<Integer> old, Collection<Integer> kept) {
        Set<Integer> staying = new HashSet<>(kept);
        for (int store : old) {
            if (store != Layout.UNBUILT && !staying.contains(store)) {
                Place place = place(store);
                place.tablespace().enterToDrop(transaction);
                transaction.dropStore(place.store());
            }
        }
    }

    /** Drops the stores that a table no longer has, whatever the state of their tablespaces, and enters none. */
    public void discardStores(Txn transaction, TableDef before, TableDef after) {
        Set<Integer> staying = new HashSet<>(after.stores());
        before.stores().stream()
                .filter(store -> !staying.contains(store))
                .forEach(store -> transaction.dropStore(stores.get(store)));
    }

    /** Whether a foreign key may lead from a column of the one type to a column of the other. */
    public static boolean canReference(SqlType column, SqlType parentColumn) {
        return ForeignKey.castToParent(column, parentColumn) != null
                && Casts.find(parentColumn, column, Coercion.ASSIGNMENT) != null;
    }

    Place place(int storeId) {
        Store store = stores.get(storeId);
        return new Place(store, tablespace(store.space()));
    }

    TransactionManager transactions() {
        return engine.storage().transactions();
    }

    Store catalogStore() {
        return engine.storage().catalogStore();
    }

    /** The key for a row without a primary key. No other row in the database has it, so partitions can be merged. */
    byte[] newRowNumber() {
        long number = rowNumbers.getAsLong();
        byte[] key = new byte[2 + Math.ceilDiv(Long.SIZE - Long.numberOfLeadingZeros(number), Byte.SIZE)];
        key[0] = ROW_NUMBER;
        key[1] = (byte) (key.length - 2);
        for (int i = key.length - 1; i > 1; i--, number >>= Byte.SIZE) {
            key[i] = (byte) number;
        }
        return key;
    }
}
