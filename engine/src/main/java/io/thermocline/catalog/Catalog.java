package io.thermocline.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.cold.PageId;
import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.recovery.Storage;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Stores;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The definitions of a database. A row's key is one byte for its kind, then the name in UTF-8. */
public final class Catalog {
    public static final int MAX_NAME_BYTES = 255;

    private static final byte TABLESPACE = 1;
    private static final byte TABLE = 2;

    /** Rows of this kind and above are SQL's definitions. */
    private static final byte FIRST_SQL_KIND = 3;

    /** Always synced: a definition that was lost would take synced rows with it. */
    private static final TransactionSettings SETTINGS =
            new TransactionSettings(IsolationLevel.READ_COMMITTED, true, Duration.ZERO);

    private final Storage storage;
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<String, OpenTablespace> tablespaces = new java.util.concurrent.ConcurrentSkipListMap<>();
    private final Map<String, OpenTable> tables = new java.util.concurrent.ConcurrentSkipListMap<>();
    private final Map<Integer, OpenTablespace> bySpace = new ConcurrentHashMap<>();
    private int highestSpace;

    public Catalog(Storage storage) {
        this.storage = storage;
        register(TablespaceDefinition.MAIN);
        Txn reader = storage.transactions().begin(SETTINGS);
        try (View view = reader.view()) {
            RangeCursor rows = view.scan(storage.catalogStore(), null, new byte[] {FIRST_SQL_KIND}, false);
            while (rows.next()) {
                byte[] key = rows.key();
                String name = new String(key, 1, key.length - 1, UTF_8);
                switch (key[0]) {
                    case TABLESPACE -> register(TablespaceDefinition.decode(name, rows.value()));
                    case TABLE -> register(TableDefinition.decode(name, rows.value()));
                    default -> throw new DamageException("the catalog's row \"" + name + "\" is of no known kind");
                }
            }
        } finally {
            reader.rollback();
        }
    }

    public Collection<OpenTablespace> tablespaces() {
        return tablespaces.values();
    }

    public Collection<OpenTable> tables() {
        return tables.values();
    }

    public @Nullable OpenTable findTable(String name) {
        return tables.get(name);
    }

    /** The tablespace statements. */
    public TablespaceAdmin admin() {
        return new TablespaceAdmin(this);
    }

    public @Nullable OpenTablespace findTablespace(String name) {
        return tablespaces.get(name);
    }

    public OpenTablespace tablespace(int space) {
        OpenTablespace tablespace = bySpace.get(space);
        if (tablespace == null) {
            throw new RefusedException(SqlState.UNDEFINED_OBJECT, "the tablespace has been dropped");
        }
        return tablespace;
    }

    public OpenTablespace tablespace(String name) {
        OpenTablespace tablespace = tablespaces.get(name);
        if (tablespace == null) {
            throw new RefusedException(
                    SqlState.UNDEFINED_OBJECT, "tablespace \"" + name + "\" does not exist; create it first");
        }
        return tablespace;
    }

    public OpenTablespace createTablespace(String name, StoreKind kind, long maxBytes) {
        requireValidName("tablespace", name);
        lock.lock();
        try {
            if (tablespaces.containsKey(name)) {
                throw new RefusedException(SqlState.DUPLICATE_OBJECT, "tablespace \"" + name + "\" already exists");
            }
            if (highestSpace == PageId.MAX_SPACE) {
                throw new RefusedException(
                        SqlState.LIMIT_EXCEEDED, "a database has at most " + PageId.MAX_SPACE + " tablespaces");
            }
            TablespaceDefinition definition = new TablespaceDefinition(name, ++highestSpace, kind, maxBytes);
            store(TABLESPACE, name, transaction -> definition.encode());
            return register(definition);
        } finally {
            lock.unlock();
        }
    }

    /** Creates a table and a store for each of its partitions. */
    public OpenTable createTable(TableDefinition table) {
        requireValid(table);
        lock.lock();
        try {
            if (tables.containsKey(table.name())) {
                throw new RefusedException(SqlState.DUPLICATE_TABLE, "table \"" + table.name() + "\" already exists");
            }
            byte[] row = store(
                    TABLE,
                    table.name(),
                    transaction -> withStores(table, transaction).encode());
            return register(TableDefinition.decode(table.name(), row));
        } finally {
            lock.unlock();
        }
    }

    private void requireValid(TableDefinition table) {
        requireValidName("table", table.name());
        Set<String> names = new HashSet<>();
        for (TableDefinition.Part part : table.parts()) {
            requireValidName("partition", part.name());
            tablespace(part.tablespace());
            if (!names.add(part.name())) {
                throw new RefusedException(
                        SqlState.DUPLICATE_OBJECT, "partition \"" + part.name() + "\" is named twice");
            }
            if (part.bounds().stream().anyMatch(bound -> bound.length > table.keyPrefixBytes())) {
                throw new RefusedException(
                        SqlState.INVALID_DEFINITION,
                        "partition \"" + part.name() + "\" has a bound longer than the " + table.keyPrefixBytes()
                                + " bytes of a key that choose its partition");
            }
        }
        table.scheme();
    }

    private static void requireValidName(String what, String name) {
        boolean printable = name.codePoints()
                .noneMatch(point -> Character.isISOControl(point) || Character.getType(point) == Character.SURROGATE);
        if (name.isEmpty() || !printable || name.getBytes(UTF_8).length > MAX_NAME_BYTES) {
            throw new RefusedException(
                    SqlState.INVALID_NAME,
                    "a " + what + "'s name must be 1 to " + MAX_NAME_BYTES
                            + " bytes of UTF-8, without control characters");
        }
    }

    private TableDefinition withStores(TableDefinition table, Txn transaction) {
        List<TableDefinition.Part> parts = new ArrayList<>();
        for (TableDefinition.Part part : table.parts()) {
            TablespaceDefinition home = tablespace(part.tablespace()).definition();
            Store store = transaction.createStore(home.space(), home.kind());
            parts.add(new TableDefinition.Part(part.name(), part.tablespace(), part.bounds(), store.id()));
        }
        return new TableDefinition(table.name(), table.method(), table.keyPrefixBytes(), parts);
    }

    /** Commits, in a transaction of its own, the row that {@code work} makes. */
    private byte[] store(byte kind, String name, Function<Txn, byte[]> work) {
        byte[] text = name.getBytes(UTF_8);
        Txn transaction = storage.transactions().begin(SETTINGS);
        try {
            byte[] row = work.apply(transaction);
            transaction.put(
                    storage.catalogStore(),
                    ByteBuffer.allocate(1 + text.length).put(kind).put(text).array(),
                    row);
            transaction.commit();
            return row;
        } finally {
            transaction.rollback();
        }
    }

    private OpenTablespace register(TablespaceDefinition definition) {
        OpenTablespace tablespace = new OpenTablespace(definition, storage);
        highestSpace = Math.max(highestSpace, definition.space());
        tablespaces.put(definition.name(), tablespace);
        bySpace.put(definition.space(), tablespace);
        return tablespace;
    }

    private OpenTable register(TableDefinition definition) {
        Stores stores = storage.transactions().stores();
        OpenTable table = new OpenTable(
                definition,
                definition.parts().stream()
                        .map(part -> new OpenTable.Location(stores.get(part.store()), tablespace(part.tablespace())))
                        .toList());
        tables.put(definition.name(), table);
        return table;
    }
}
