package io.thermocline.sql.session;

import io.thermocline.io.SqlState;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.Authority;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Privilege;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.QualifiedName;
import io.thermocline.sql.table.Restart;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** {@code LOCK}, {@code ANALYZE} and {@code VACUUM}: the commands that name tables, and need no plan. */
record Maintenance(Session session) {
    /** Others may add to what is due as fast as it is done. */
    private static final int MAX_STEPS = 100_000;

    void lock(Command.Lock lock, Txn txn) {
        session.transaction.requireBlock("LOCK TABLE");
        for (QualifiedName name : lock.tables()) {
            Relation relation = named(name);
            Authority authority = session.identity.authority();
            boolean isWeak = lock.mode() == TableLock.ACCESS_SHARE
                    ? authority.has(Privilege.SELECT, relation)
                    : lock.mode() == TableLock.ROW_EXCLUSIVE && authority.has(Privilege.INSERT, relation);
            if (!isWeak) {
                authority.require(relation, Privilege.UPDATE, Privilege.DELETE, Privilege.TRUNCATE);
            }
            locked(relation, lock.mode(), lock.nowait() ? WhenLocked.FAIL : WhenLocked.WAIT, txn);
        }
    }

    /** With no names, all the tables that the role owns. */
    void analyze(List<QualifiedName> names, Txn txn) {
        Authority authority = session.identity.authority();
        List<Relation> chosen = names.isEmpty()
                ? authority.dictionary().relations().stream()
                        .filter(relation -> relation instanceof TableDef && authority.owns(relation))
                        .toList()
                : owned(names);
        for (Relation relation : chosen) {
            session.checkCancelled();
            // The view keeps the stores that an online operation replaces meanwhile.
            try (View _ = txn.latest()) {
                session.database
                        .tables
                        .open(locked(relation, TableLock.ACCESS_SHARE, WhenLocked.WAIT, txn))
                        .analyze();
            }
        }
    }

    /** The clean-up is the whole database's, whichever tables are named. */
    void vacuum(Command.Vacuum vacuum) {
        session.transaction.requireNoBlock("VACUUM");
        if (!vacuum.analyze()) {
            var _ = owned(vacuum.tables());
        }
        Storage storage = session.database.engine.storage();
        repeat(session.database.indexPurger::step);
        repeat(storage.transactions()::purge);
        // Cleaning takes room before it gives any.
        repeat(() -> !storage.space().isShort() && storage.pages().clean());
    }

    private void repeat(BooleanSupplier step) {
        for (int steps = 0; steps < MAX_STEPS && step.getAsBoolean(); steps++) {
            session.checkCancelled();
        }
    }

    private List<Relation> owned(List<QualifiedName> names) {
        List<Relation> owned = new ArrayList<>();
        for (QualifiedName name : names) {
            Relation relation = named(name);
            if (session.identity.authority().owns(relation)) {
                owned.add(relation);
            } else {
                session.warn(
                        SqlState.WARNING,
                        "skipping \"" + relation.name() + "\": only its owner may vacuum or analyze it");
            }
        }
        return owned;
    }

    private Relation named(QualifiedName name) {
        Dictionary dictionary = session.schema.dictionary();
        Relation relation = session.searchPath().require(dictionary, name);
        session.identity.authority().requireSchemaOf(relation);
        if (!(dictionary.behind(relation) instanceof TableDef)) {
            throw new SqlException(SqlState.WRONG_OBJECT_TYPE, "\"" + name + "\" is not a table").at(name.position());
        }
        return relation;
    }

    /** Starts the statement again if the definition has changed since it was looked up. */
    private TableDef locked(Relation relation, TableLock mode, WhenLocked whenLocked, Txn txn) {
        long tableId = relation instanceof PartitionTable partition ? partition.tableId() : relation.id();
        txn.lockTable(tableId, mode, whenLocked);
        if (!relation.equals(session.schema.dictionary().find(relation.id()))) {
            throw new Restart();
        }
        return session.schema.dictionary().table(tableId);
    }
}
