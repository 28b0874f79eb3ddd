package io.thermocline.sql.schema;

import static io.thermocline.sql.schema.SchemaDef.PUBLIC;

import io.thermocline.catalog.Engine;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.type.SqlType;
import io.thermocline.transaction.Txn;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The committed definitions of one database. */
public final class SchemaStore {

    /** The counter that gives all other ids. */
    private static final long IDS = 0;

    /** The counter that numbers the rows of all tables without a primary key. */
    private static final long ROW_NUMBERS = 1;

    /** As in PostgreSQL, whose clients take lower ids for the system's. */
    private static final long FIRST_ID = 16384;

    final Storage storage;
    final CatalogRows rows;
    private final Losses losses;

    private final SequenceDef ids;
    private final SequenceDef rowNumbers;
    private final ReentrantLock amending = new ReentrantLock();
    private final ReentrantLock publishing = new ReentrantLock();

    /** Null while a commit is being published. */
    private volatile @Nullable Dictionary current;

    /** Guarded by {@link #publishing}. */
    private Dictionary published = Dictionary.EMPTY;

    /** What is built in has a negative id, and cannot be changed. Stored views refer to it by that id. */
    public SchemaStore(Engine engine, List<SchemaDef> builtInSchemas, List<VirtualTable> builtIns) {
        storage = engine.storage();
        rows = new CatalogRows(storage);
        losses = new Losses(rows, storage.catalogStore());
        Map<Long, Counter.Position> positions = rows.readPositions();
        if (!positions.containsKey(IDS)) {
            rows.transact(transaction -> {
                rows.writeDefinition(transaction, PUBLIC.id(), PUBLIC);
                rows.writePosition(transaction, IDS, new Counter.Position(FIRST_ID, false));
            });
        }
        ids = builtInSequence(IDS, FIRST_ID, positions);
        rowNumbers = builtInSequence(ROW_NUMBERS, 1, positions);
        for (List<? extends Definition> definitions :
                List.of(List.of(RoleDef.ADMIN), builtInSchemas, builtIns, rows.readDefinitions(positions))) {
            definitions.forEach(definition -> published = published.with(definition.id(), definition));
        }
        current = published;
        eraseUnused(new HashSet<>(positions.keySet()));
    }

    private static SequenceDef builtInSequence(long id, long first, Map<Long, Counter.Position> positions) {
        Counter counter = new Counter(id, first, positions.get(id));
        return new SequenceDef(
                id, 0, "built in", SqlType.BIGINT, first, 1, first, Long.MAX_VALUE, 1, false, null, counter, null);
    }

    public long newRowNumber() {
        return rowNumbers.counter().next(rowNumbers, rows);
    }

    /** A counter's row outlives a drop, a restart or a rollback, since a statement may still be drawing from it. */
    private void eraseUnused(Set<Long> counterIds) {
        sequences().forEach(sequence -> counterIds.remove(sequence.counter().id));
        rows.transact(transaction -> counterIds.forEach(id -> rows.erasePosition(transaction, id)));
    }

    public SchemaSession newSession() {
        return new SchemaSession(this);
    }

    /** To be called before the engine closes, so that no sequence skips a value. */
    public void close() {
        sequences().forEach(sequence -> sequence.counter().settle(sequence, rows));
    }

    private List<SequenceDef> sequences() {
        List<SequenceDef> sequences = new ArrayList<>(List.of(ids, rowNumbers));
        for (Relation relation : committed().relations()) {
            if (relation instanceof SequenceDef sequence) {
                sequences.add(sequence);
            }
        }
        return sequences;
    }

    long newId() {
        return ids.counter().next(ids, rows);
    }

    /** All committed tables. */
    public List<TableDef> tables() {
        return committed().relations().stream()
                .flatMap(relation -> relation instanceof TableDef table ? Stream.of(table) : Stream.empty())
                .toList();
    }

    /** For a salvage: makes up a schema for the relations of each that is lost. */
    public void replaceLostSchemas() {
        for (Relation relation : committed().relations()) {
            long id = relation.schemaId();
            if (committed().findSchema(id) == null) {
                boolean isPublic = id == PUBLIC.id() && committed().findSchema(PUBLIC.name()) == null;
                commit(rows.begin(), List.of(new Edit(id, isPublic ? PUBLIC : new SchemaDef(id, "lost_" + id, null))));
            }
        }
    }

    public Losses losses() {
        return losses;
    }

    public Dictionary committed() {
        Dictionary dictionary = current;
        if (dictionary != null) {
            return dictionary;
        }
        publishing.lock();
        try {
            return published;
        } finally {
            publishing.unlock();
        }
    }

    /**
     * Commits a transaction with its edits. The commit releases its table locks, and whoever gets one must find the new
     * definitions, so for that moment readers of the dictionary wait.
     */
    void commit(Txn transaction, List<Edit> edits) {
        edits.forEach(edit -> rows.writeDefinition(transaction, edit.id(), edit.definition()));
        // Were a definition lost, the synced rows that follow it would go too.
        transaction.setSync(true);
        publishing.lock();
        Dictionary next = published;
        try {
            next = Edit.applyAll(edits, published);
            current = null;
            transaction.commit();
        } finally {
            published = transaction.hasTakenEffect() ? next : published;
            current = published;
            publishing.unlock();
        }
    }

    /** Changes a table's committed definition in a transaction of its own. No two such changes overlap. */
    @SuppressWarnings("ReferenceEquality") // A definition is large, and a changed one is another object.
    public TableDef amend(long tableId, BiFunction<Txn, TableDef, TableDef> change) {
        Txn transaction = null;
        amending.lock();
        try {
            transaction = rows.begin();
            TableDef old = committed().table(tableId);
            TableDef changed = change.apply(transaction, old);
            if (changed != old) {
                commit(transaction, List.of(new Edit(tableId, changed)));
            }
            return changed;
        } finally {
            amending.unlock();
            if (transaction != null) {
                transaction.rollback();
            }
        }
    }
}
