package io.thermocline.sql.table;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Constant;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.operator.Operator;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Outcome;
import io.thermocline.transaction.RowLock;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.util.Arrays;
import java.util.List;

/** Inserts a row for each of its input's, and gives those that it inserted or updated. */
public record Insert(
        Plan input,
        StoredTable table,
        long partition,
        List<ColumnValue> values,
        OnConflict onConflict,
        List<ColumnSlot> returned)
        implements Plan {
    /**
     * What to do about a row that is in the way in one of the {@code arbiters}: with no assignments, nothing.
     *
     * @param existing get that row
     * @param excluded get the row that could not be inserted
     */
    public record OnConflict(
            List<StoredIndex> arbiters,
            List<ColumnSlot> existing,
            List<ColumnSlot> excluded,
            Expr condition,
            List<ColumnValue> assignments) {
        public static final OnConflict FAIL = ignoring(List.of());

        public static OnConflict ignoring(List<StoredIndex> arbiters) {
            return new OnConflict(arbiters, List.of(), List.of(), Constant.TRUE, List.of());
        }
    }

    @Override
    public Operator start(Execution execution) {
        return new Running(execution);
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        String title = "Insert on " + Identifiers.quote(table.definition().name());
        return onConflict.arbiters.isEmpty()
                ? List.of(title)
                : List.of(title, "Conflict Resolution: " + (onConflict.assignments.isEmpty() ? "NOTHING" : "UPDATE"));
    }

    private final class Running extends RowByRow {
        private final RowChanger changer;

        private final Row row = new Row(table);
        private final Row old = new Row(table);
        private final Row updated = new Row(table);

        Running(Execution execution) {
            super(input, execution);
            changer = Writes.changerOf(table, execution);
        }

        @Override
        boolean process() {
            row.clear();
            ColumnValue.assign(values, row, execution);
            table.requireIn(partition, row, context);
            while (true) {
                TableWriter.Conflict conflict = changer.insert(row, onConflict.arbiters);
                if (conflict == null) {
                    ColumnSlot.fill(returned, row, execution);
                    return true;
                }
                if (onConflict.assignments.isEmpty()) {
                    requireInSnapshot(conflict);
                    return false;
                }
                if (lock(conflict)) {
                    requireReachable();
                    return update(conflict.rowKey());
                }
                context.checkCancelled();
            }
        }

        /** A global key may lead to another partition than the one named, whose rows the role may have no right to. */
        private void requireReachable() {
            try {
                table.requireIn(partition, old, context);
            } catch (SqlException e) {
                throw e.withDetail("The row that is in the way lies in another partition.");
            }
        }

        /** A transaction with one snapshot must not act on a row which that does not show. */
        private void requireInSnapshot(TableWriter.Conflict conflict) {
            if (context.isolation() != IsolationLevel.READ_COMMITTED) {
                try (View view = context.transaction().view()) {
                    if (!view.read(storeOf(conflict, view), conflict.rowKey(), newest) || !loadIfInTheWay(conflict)) {
                        throw new SqlException(
                                SqlState.SERIALIZATION_FAILURE, "could not serialize access due to concurrent update");
                    }
                }
            }
        }

        /** Locks and loads the row that was in the way, and returns whether it still is. */
        private boolean lock(TableWriter.Conflict conflict) {
            Outcome outcome = lock(context.view(), conflict);
            if (outcome == Outcome.DELETED || outcome == Outcome.MOVED) {
                // To the statement's view that row is gone for good, though another may have its key by now.
                try (View later = context.transaction().view()) {
                    outcome = lock(later, conflict);
                }
            }
            if (outcome == Outcome.OWN) {
                throw new SqlException(
                                SqlState.CARDINALITY_VIOLATION,
                                "ON CONFLICT DO UPDATE command cannot affect row a second time")
                        .withHint("Make sure that no two rows of the statement have the same values in a unique key.");
            }
            return (outcome == Outcome.DONE || outcome == Outcome.CHANGED) && loadIfInTheWay(conflict);
        }

        /** Leaves the version that it has locked, if any, in {@code newest}. */
        private Outcome lock(View view, TableWriter.Conflict conflict) {
            byte[] key = conflict.rowKey();
            Store store = storeOf(conflict, view);
            Outcome outcome = context.transaction().lock(view, store, key, RowLock.UPDATE, WhenLocked.WAIT, newest);
            return outcome == Outcome.DONE && !view.read(store, key, newest) ? Outcome.DELETED : outcome;
        }

        private Store storeOf(TableWriter.Conflict conflict, View view) {
            return changer.router()
                    .claimSeen(conflict.partitionKey(), view)
                    .rows()
                    .store();
        }

        /** Loads {@code newest}, and returns whether it has the values that the new row wants. */
        private boolean loadIfInTheWay(TableWriter.Conflict conflict) {
            old.load(newest.toArray());
            ByteWriter scratch = new ByteWriter();
            return Arrays.equals(
                    conflict.index().fullKey(old, scratch), conflict.index().fullKey(row, scratch));
        }

        private boolean update(byte[] key) {
            ColumnSlot.fill(onConflict.existing, old, execution);
            ColumnSlot.fill(onConflict.excluded, row, execution);
            if (!onConflict.condition.test(execution)) {
                return false;
            }
            updated.load(old);
            ColumnValue.assign(onConflict.assignments, updated, execution);
            table.requireIn(partition, updated, context);
            try (View now = context.transaction().latest()) {
                changer.update(now, key, old, updated, newest);
            }
            ColumnSlot.fill(returned, updated, execution);
            return true;
        }

        @Override
        void forget() {
            row.clear();
            old.clear();
            updated.clear();
        }
    }
}
