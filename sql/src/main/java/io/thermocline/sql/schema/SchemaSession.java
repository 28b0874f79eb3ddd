package io.thermocline.sql.schema;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.Ddl;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One session's definitions: the committed ones, its transaction's edits, and what is temporary. One thread at a time. */
public final class SchemaSession {
    /** A state of the session to go back to, within one transaction. */
    public static final class Mark {
        private static final Mark EMPTY =
                new Mark(new PersistentMap<>(), new PersistentMap<>(), Dictionary.EMPTY, Dictionary.EMPTY);

        private final PersistentMap<Long, Edit> uncommitted;
        private final PersistentMap<Long, Relation> temporary;
        /** The committed dictionary that {@link #merged} was made from. */
        private final Dictionary base;

        private final Dictionary merged;

        private Mark(
                PersistentMap<Long, Edit> uncommitted,
                PersistentMap<Long, Relation> temporary,
                Dictionary base,
                Dictionary merged) {
            this.uncommitted = uncommitted;
            this.temporary = temporary;
            this.base = base;
            this.merged = merged;
        }

        private Mark over(Dictionary committed) {
            Dictionary result = Edit.applyAll(uncommitted.values(), committed);
            for (Relation relation : temporary.values()) {
                result = result.with(relation.id(), relation);
            }
            return new Mark(uncommitted, temporary, committed, withTemporarySchema(result, temporary));
        }

        private static Dictionary withTemporarySchema(Dictionary dictionary, PersistentMap<Long, Relation> temporary) {
            return dictionary.with(Dictionary.TEMPORARY.id(), temporary.isEmpty() ? null : Dictionary.TEMPORARY);
        }
    }

    /** The value that the session last had from a sequence. */
    private static final class Drawn {
        final long sequenceId;
        long value;

        Drawn(long sequenceId) {
            this.sequenceId = sequenceId;
        }
    }

    private final SchemaStore store;
    private Mark state = Mark.EMPTY;
    private Mark atBegin = Mark.EMPTY;

    /** The role that is to own what is new. */
    private long creator = RoleDef.ADMIN.id();

    private final Map<Long, Drawn> drawn = new HashMap<>();
    private @Nullable Drawn lastDrawn;
    /** How much of the log vouches for the values that the transaction has drawn. */
    private long drawnLogPosition;

    SchemaSession(SchemaStore store) {
        this.store = store;
    }

    /** The same object for as long as nothing changes, and the shared one if the session has nothing of its own. */
    public Dictionary dictionary() {
        Dictionary committed = store.committed();
        if (state.uncommitted.isEmpty() && state.temporary.isEmpty()) {
            return committed;
        }
        catchUp(committed);
        return state.merged;
    }

    /** Other sessions do not see what is temporary, so their drops cascade to it only here. */
    @SuppressWarnings("ReferenceEquality")
    private void catchUp(Dictionary committed) {
        if (state.base != committed) {
            state = state.over(committed);
            Removal.ofOrphans(state.merged, state.temporary.values()).apply(this);
        }
    }

    public long newId() {
        return store.newId();
    }

    public Counter newCounter(long firstValue) {
        return new Counter(newId(), firstValue, null);
    }

    /** Adds or replaces a definition. An index or partition is put by way of its table. */
    public void put(Definition definition) {
        if (definition instanceof IndexDef index) {
            put(dictionary().table(index.tableId()).withIndex(index));
        } else if (definition instanceof PartitionTable partition) {
            TableDef table = dictionary().table(partition.tableId());
            put(table.withLayout(
                    table.layout().withPartition(partition.in(table).withRelation(partition))));
        } else {
            if (definition instanceof TableDef table) {
                table.liveColumns().forEach(SchemaSession::requireStorable);
            }
            if (creator != RoleDef.ADMIN.id() && isNew(definition)) {
                put(Securable.of(definition).initialGrants().withOwner(creator));
            }
            edit(definition, definition);
        }
    }

    private boolean isNew(Definition definition) {
        return switch (definition) {
            case SchemaDef schema -> dictionary().findSchema(schema.id()) == null;
            case Relation relation -> !relation.isTemporary() && dictionary().find(relation.id()) == null;
            case RoleDef _, Grants _ -> false;
        };
    }

    /** A stored name would not follow its object's. */
    private static void requireStorable(ColumnDef column) {
        if (requireNonNullElse(column.type().element(), column.type()).kind().isReference()) {
            throw SqlException.unsupported("a column of type " + column.type())
                    .withHint("Keep the name as text, or the number as bigint.");
        }
    }

    public void createAs(long roleId) {
        creator = roleId;
    }

    /**
     * Changes a table's latest definition, and commits that at once in the transaction that {@code change} is given. The
     * caller's lock on the table keeps ordinary DDL out. A definition that only this session has is changed as part of
     * {@code own} instead.
     */
    public TableDef amend(Txn own, long tableId, BiFunction<Txn, TableDef, TableDef> change) {
        if (state.uncommitted.get(tableId) == null && state.temporary.get(tableId) == null) {
            return store.amend(tableId, change);
        }
        TableDef changed = change.apply(own, dictionary().table(tableId));
        put(changed);
        return changed;
    }

    /** Only the definition itself and its grants go. */
    public void remove(Definition definition) {
        if (definition instanceof Relation || definition instanceof SchemaDef) {
            Securable object = Securable.of(definition);
            Grants grants = dictionary().grantsOn(object);
            if (!grants.equals(object.initialGrants())) {
                edit(grants, null);
            }
        }
        edit(definition, null);
    }

    private void edit(Definition subject, @Nullable Definition result) {
        catchUp(store.committed());
        Mark old = state;
        long id = subject.id();
        Dictionary merged = old.merged.with(id, result);
        if (subject instanceof Relation relation && relation.isTemporary()) {
            PersistentMap<Long, Relation> temporary = old.temporary.with(id, (Relation) result);
            state = new Mark(old.uncommitted, temporary, old.base, Mark.withTemporarySchema(merged, temporary));
        } else {
            state = new Mark(old.uncommitted.with(id, new Edit(id, result)), old.temporary, old.base, merged);
        }
    }

    public Mark mark() {
        return state;
    }

    public void rollbackTo(Mark mark) {
        state = mark;
    }

    /** Does what {@code ON COMMIT} asks, and commits. The transaction ends even if this fails. */
    public void commit(Txn transaction) {
        long awaited = transaction.isSync() ? drawnLogPosition : 0;
        try {
            if (!state.temporary.isEmpty() && transaction.hasWritten()) {
                state.temporary.values().forEach(relation -> onCommit(transaction, relation.id()));
            }
            if (state.uncommitted.isEmpty()) {
                transaction.commit();
            } else {
                for (Edit edit : state.uncommitted.values()) {
                    if (edit.definition() instanceof TableDef table) {
                        store.losses().noteChange(transaction, table);
                    }
                }
                store.commit(transaction, state.uncommitted.values());
                state = new Mark(Mark.EMPTY.uncommitted, state.temporary, Dictionary.EMPTY, Dictionary.EMPTY);
            }
        } catch (RuntimeException e) {
            transaction.rollback();
            rolledBack();
            throw e;
        }
        atBegin = state;
        drawnLogPosition = 0;
        // This waits only if the transaction itself logged nothing, as with a bare SELECT nextval(...).
        if (awaited != 0) {
            store.storage.log().awaitConfirmed(awaited);
        }
    }

    private void onCommit(Txn transaction, long id) {
        if (dictionary().find(id) instanceof TableDef table) {
            if (table.onCommit() == Ddl.OnCommit.DROP) {
                new Removal(dictionary(), List.of(new Droppable.Whole(table))).apply(this);
                dropStores(transaction, table);
            } else if (table.onCommit() == Ddl.OnCommit.DELETE_ROWS) {
                table.stores().forEach(storeId -> deleteRows(transaction, storeOf(storeId)));
            }
        }
    }

    /** New stores would be quicker for a large table, but would cost the session its plans at every commit. */
    private static void deleteRows(Txn transaction, Store rows) {
        try (View view = transaction.latest()) {
            RangeCursor cursor = view.scan(rows, null, null, false);
            while (cursor.next()) {
                transaction.erase(rows, cursor.key(), false);
            }
        }
    }

    public void rolledBack() {
        if (state.temporary != atBegin.temporary || !state.uncommitted.isEmpty()) {
            state = atBegin;
        }
        drawnLogPosition = 0;
    }

    /** Drops what is temporary. The session's transaction must have ended. */
    public void close() {
        List<Relation> temporary = atBegin.temporary.values();
        state = Mark.EMPTY;
        atBegin = Mark.EMPTY;
        for (Relation relation : temporary) {
            if (relation instanceof TableDef table) {
                store.rows.transact(transaction -> dropStores(transaction, table));
            }
        }
    }

    /** Drops what is temporary as part of a transaction. */
    public void discardTemporary(Txn transaction) {
        for (Relation relation : state.temporary.values()) {
            if (relation instanceof TableDef table) {
                dropStores(transaction, table);
            }
            remove(relation);
        }
    }

    /** Forgets what {@code currval} and {@code lastval} would give. */
    public void discardDrawn() {
        drawn.clear();
        lastDrawn = null;
    }

    private void dropStores(Txn transaction, TableDef table) {
        table.stores().forEach(storeId -> transaction.dropStore(storeOf(storeId)));
    }

    private Store storeOf(int id) {
        return store.storage.transactions().stores().get(id);
    }

    public long nextValue(SequenceDef sequence) {
        long value = sequence.counter().next(sequence, store.rows);
        drawnLogPosition = Math.max(drawnLogPosition, sequence.counter().logPosition());
        if (lastDrawn == null || lastDrawn.sequenceId != sequence.id()) {
            lastDrawn = drawn.computeIfAbsent(sequence.id(), Drawn::new);
        }
        lastDrawn.value = value;
        return value;
    }

    public long currentValue(SequenceDef sequence) {
        Drawn last = drawn.get(sequence.id());
        if (last == null) {
            throw notYetDefined("currval of sequence \"" + sequence.name() + "\"");
        }
        return last.value;
    }

    public long lastValue() {
        if (lastDrawn == null || dictionary().find(lastDrawn.sequenceId) == null) {
            throw notYetDefined("lastval");
        }
        return lastDrawn.value;
    }

    /** Unless {@code called}, the value is the next to be given, and not the last that was. */
    public void setValue(SequenceDef sequence, long value, boolean called) {
        if (value < sequence.minimum() || value > sequence.maximum()) {
            throw new SqlException(
                    SqlState.NUMERIC_OUT_OF_RANGE,
                    "setval: value " + value + " is out of bounds for sequence \"" + sequence.name() + "\" ("
                            + sequence.minimum() + ".." + sequence.maximum() + ")");
        }
        sequence.counter().set(sequence, new Counter.Position(value, called), store.rows);
        drawnLogPosition = Math.max(drawnLogPosition, sequence.counter().logPosition());
        if (called) {
            drawn.computeIfAbsent(sequence.id(), Drawn::new).value = value;
        }
    }

    private static SqlException notYetDefined(String what) {
        return new SqlException(SqlState.NOT_IN_PREREQUISITE_STATE, what + " is not yet defined in this session");
    }
}
