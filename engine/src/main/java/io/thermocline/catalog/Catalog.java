package io.thermocline.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.thermocline.cold.PageId;
import io.thermocline.io.DamageException;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.io.StoreException;
import io.thermocline.recovery.Storage;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreAudit;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Stores;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The definitions of a database.  */
public final class Catalog {
    public static final int MAX_NAME_BYTES = 255;

    private final Storage storage;
    private final CatalogRows rows;
    private final TablespaceAdmin admin;
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<String, OpenTablespace> tablespaces = new java.util.concurrent.ConcurrentSkipListMap<>();
    private final Map<String, OpenTable> tables = new java.util.concurrent.ConcurrentSkipListMap<>();
    private final Map<Integer, OpenTablespace> bySpace = new ConcurrentHashMap<>();
    /**
     * The spaces that have been in use since opening, or are in a backup. Whoever still holds a dropped one's number finds
     * no other by it.
     */
    private final BitSet usedSpaces = new BitSet();

    public Catalog(Storage storage) {
        this.storage = storage;
        this.rows = new CatalogRows(storage);
        this.admin = new TablespaceAdmin(this, rows, storage);
        usedSpaces.set(Stores.SYSTEM_SPACE);
        storage.backups().spacesSeen().forEach(usedSpaces::set);
        requireOnline(register(TablespaceDefinition.MAIN));
        for (CatalogRows.Row row : rows.all()) {
            switch (row.kind()) {
                case CatalogRows.TABLESPACE -> register(TablespaceDefinition.decode(row.name(), row.value()));
                case CatalogRows.TABLE ->
                    register(TableDefinition.decode(
                            row.name(),
                            row.value(),
                            store -> locate(store).tablespace().name()));
                default -> throw new DamageException("the catalog's row \"" + row.name() + "\" is of no known kind");
            }
        }
        // A crash has come between the two steps of a creation, or of a drop.
        for (int space : storage.spaces().files().placedSpaces()) {
            usedSpaces.set(space);
            if (!bySpace.containsKey(space)) {
                removeSpace(space);
            }
        }
    }

    /** For a salvage, before the catalog is opened: makes up a tablespace for the stores of each that it has lost. */
    public static void replaceLostTablespaces(Storage storage) {
        CatalogRows rows = new CatalogRows(storage);
        Set<Integer> defined = new HashSet<>(List.of(Stores.SYSTEM_SPACE, TablespaceDefinition.MAIN.space()));
        rows.all().stream()
                .filter(row -> row.kind() == CatalogRows.TABLESPACE)
                .forEach(row -> defined.add(
                        TablespaceDefinition.decode(row.name(), row.value()).space()));
        for (Store store : StoreAudit.lastingStores(storage.transactions())) {
            if (defined.add(store.space())) {
                TablespaceDefinition lost = new TablespaceDefinition(
                        "lost_" + store.space(), store.space(), store.kind(), TablespaceDefinition.UNLIMITED, false);
                rows.transact(transaction -> rows.put(transaction, CatalogRows.TABLESPACE, lost.name(), lost.encode()));
            }
        }
    }

    private static void requireOnline(OpenTablespace main) {
        if (main.problem() != null) {
            throw new RefusedException(
                    SqlState.UNDEFINED_FILE,
                    "the database cannot open without " + main + ", and " + main.problem() + "; put it back");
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
        return admin;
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
        return admin.create(name, kind, maxBytes, null, false);
    }

    /** Gives a new tablespace a space, lets {@code place} find room for that, and commits the definition. */
    OpenTablespace add(String name, StoreKind kind, long maxBytes, IntConsumer place) {
        lock.lock();
        try {
            requireFreeName(name);
            int space = usedSpaces.nextClearBit(0);
            if (space > PageId.MAX_SPACE) {
                throw new RefusedException(
                        SqlState.LIMIT_EXCEEDED,
                        "a database has at most " + PageId.MAX_SPACE
                                + " tablespaces, counting dropped ones until it is reopened, and for good if a backup has them");
            }
            usedSpaces.set(space);
            place.accept(space);
            TablespaceDefinition definition = new TablespaceDefinition(name, space, kind, maxBytes, false);
            try {
                store(definition);
            } catch (StoreException e) {
                // Should the commit be in doubt, the log has stopped, and without a checkpoint this deletes nothing.
                removeSpace(space);
                throw e;
            }
            return register(definition);
        } finally {
            lock.unlock();
        }
    }

    private void requireFreeName(String name) {
        requireValidName("tablespace", name);
        if (tablespaces.containsKey(name)) {
            throw new RefusedException(SqlState.DUPLICATE_OBJECT, "tablespace \"" + name + "\" already exists");
        }
    }

    private void store(TablespaceDefinition definition) {
        rows.transact(
                transaction -> rows.put(transaction, CatalogRows.TABLESPACE, definition.name(), definition.encode()));
    }

    /** Commits a definition that keeps the name. The caller holds the administrator's lock. */
    void redefine(OpenTablespace tablespace, TablespaceDefinition definition) {
        store(definition);
        tablespace.definition = definition;
    }

    /** The caller holds the administrator's lock. */
    void rename(OpenTablespace tablespace, String name) {
        lock.lock();
        try {
            requireFreeName(name);
            String old = tablespace.name();
            TablespaceDefinition renamed = tablespace.definition.withName(name);
            rows.transact(transaction -> {
                rows.delete(transaction, CatalogRows.TABLESPACE, old);
                rows.put(transaction, CatalogRows.TABLESPACE, name, renamed.encode());
            });
            tablespace.definition = renamed;
            tablespaces.put(name, tablespace);
            tablespaces.remove(old);
        } finally {
            lock.unlock();
        }
    }

    /** Follows the commit that has dropped a tablespace, and these tables with it. */
    void forget(OpenTablespace tablespace, List<OpenTable> contents) {
        tablespace.dropped = true;
        contents.forEach(table -> tables.remove(table.name()));
        tablespaces.remove(tablespace.name());
        bySpace.remove(tablespace.space());
        // A volatile one has no files, and the purger frees its pages.
        if (tablespace.definition.kind() != StoreKind.VOLATILE) {
            removeSpace(tablespace.space());
        }
    }

    private void removeSpace(int space) {
        try {
            storage.spaces().remove(space);
        } catch (StoreException e) {
            System.getLogger("io.thermocline")
                    .log(
                            System.Logger.Level.WARNING,
                            "a dropped tablespace's files stay until the next opening: " + e.getMessage());
        }
    }

    /** Creates a table and a store for each of its partitions. */
    public OpenTable createTable(TableDefinition table) {
        requireValid(table);
        Map<String, OpenTablespace> homes = new HashMap<>();
        table.parts().forEach(part -> homes.computeIfAbsent(part.tablespace(), this::tablespace));
        AtomicReference<OpenTable> created = new AtomicReference<>();
        // A transaction for the locks alone, so that no wait for them is under the catalog's lock.
        rows.transact(holder -> {
            homes.values().forEach(home -> home.enter(holder, true));
            created.set(add(table, homes));
        });
        return requireNonNull(created.get());
    }

    private OpenTable add(TableDefinition table, Map<String, OpenTablespace> homes) {
        lock.lock();
        try {
            if (tables.containsKey(table.name())) {
                throw new RefusedException(SqlState.DUPLICATE_TABLE, "table \"" + table.name() + "\" already exists");
            }
            List<TableDefinition.Part> parts = new ArrayList<>();
            TableDefinition stored = new TableDefinition(table.name(), table.method(), table.keyPrefixBytes(), parts);
            rows.transact(transaction -> {
                for (TableDefinition.Part part : table.parts()) {
                    TablespaceDefinition home =
                            requireNonNull(homes.get(part.tablespace())).definition();
                    Store store = transaction.createStore(home.space(), home.kind());
                    parts.add(new TableDefinition.Part(part.name(), part.tablespace(), part.bounds(), store.id()));
                }
                rows.put(transaction, CatalogRows.TABLE, table.name(), stored.encode());
            });
            return register(stored);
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

    private OpenTablespace register(TablespaceDefinition definition) {
        OpenTablespace tablespace = new OpenTablespace(definition, storage);
        usedSpaces.set(definition.space());
        tablespaces.put(definition.name(), tablespace);
        bySpace.put(definition.space(), tablespace);
        return tablespace;
    }

    private OpenTable register(TableDefinition definition) {
        OpenTable table = new OpenTable(
                definition,
                definition.parts().stream().map(part -> locate(part.store())).toList());
        tables.put(definition.name(), table);
        return table;
    }

    private OpenTable.Location locate(int storeId) {
        Store store = storage.transactions().stores().get(storeId);
        return new OpenTable.Location(store, tablespace(store.space()));
    }
}
