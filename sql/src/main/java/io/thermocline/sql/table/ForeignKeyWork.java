package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.syntax.TableElement;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.Outcome;
import io.thermocline.transaction.RowLock;
import io.thermocline.transaction.TableLock;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Upholds one foreign key through one statement.
 *
 * <p>A child that is written takes a shared lock on its parent's key, which a delete of that key must wait for. So once a
 * statement has removed a key, every child that could refer to it has committed, and a look at the latest rows finds them
 * all. That look, and the verdict on a child whose parent was missing, wait for the statement's end, as a later row of it
 * may put things right.
 */
final class ForeignKeyWork {
    /** Children without an index are found by one scan for this many keys. */
    private static final int BATCH_KEYS = 4096;

    private final ForeignKey key;
    private final Writes writes;
    private final Context context;
    private final int width;
    private final Parents parents;
    private final Router children;
    private final ByteWriter scratch = new ByteWriter();
    private final ValueBuffer newest = new ValueBuffer();

    /** Keys that children refer to, and that the parent did not have at the time. */
    private final Backlog wanted;

    /** Keys that the parent has lost, each followed by its replacement if it was updated. */
    private final Backlog deleted;

    private final Backlog updated;

    ForeignKeyWork(ForeignKey key, Writes writes, Context context) {
        this.key = key;
        this.writes = writes;
        this.context = context;
        this.width = key.columns.length;
        this.parents = new Parents(key, Router.of(key.parent, context, TableLock.ROW_SHARE), context);
        this.children = Router.of(key.child, context, TableLock.ROW_SHARE);
        this.wanted = new Backlog(context, key.parentTypes);
        this.deleted = new Backlog(context, key.parentTypes);
        this.updated = new Backlog(
                context,
                Collections.nCopies(2, key.parentTypes).stream()
                        .flatMap(List::stream)
                        .toList());
    }

    /** {@code old} is null for an insert. */
    void childWritten(@Nullable Row old, Row row) {
        if (old != null && !row.isAnyAssigned(key.columns)) {
            return;
        }
        Object[] values = key.referencedBy(row, context);
        boolean same = old != null && Arrays.deepEquals(values, key.referencedBy(old, context));
        if (values != null && !same && !parents.share(values)) {
            wanted.add(values);
        }
    }

    /** {@code row} is null for a delete. */
    void parentChanged(Row old, @Nullable Row row) {
        int[] columns = key.parentIndex.columns;
        if ((row != null && !row.isAnyAssigned(columns)) || !key.parentIndex.isUniqueFor(old)) {
            return;
        }
        @Nullable Object[] values = new Object[row == null ? width : 2 * width];
        for (int i = 0; i < values.length; i++) {
            values[i] = (i < width ? old : requireNonNull(row)).get(columns[i % width]);
        }
        if (row == null) {
            deleted.add(values);
        } else if (!Arrays.equals(key.parentIndex.fullKey(old, scratch), key.parentIndex.fullKey(row, scratch))) {
            updated.add(values);
        }
    }

    /** Changes the children of the keys lost so far, if the foreign key says so. Returns whether there were any. */
    boolean cascade() {
        boolean onDelete = changesChildren(key.definition.onDelete()) && settle(deleted, key.definition.onDelete());
        return (changesChildren(key.definition.onUpdate()) && settle(updated, key.definition.onUpdate())) || onDelete;
    }

    /**
     * Fails if a child is left without its parent. To be called when no cascade has work left.
     *
     * @param cascaded whether the statement had any. Only then can a child have changed again since it wanted a key
     */
    void verify(boolean cascaded) {
        settle(deleted, key.definition.onDelete());
        settle(updated, key.definition.onUpdate());
        while (!wanted.isEmpty()) {
            Map<ByteBuffer, @Nullable Object[]> missing = new LinkedHashMap<>();
            while (missing.size() < BATCH_KEYS && !wanted.isEmpty()) {
                context.checkCancelled();
                @Nullable Object[] values = requireNonNull(wanted.take());
                if (parents.share(values)) {
                    continue;
                }
                if (!cascaded) {
                    throw Violations.noParent(key, values, context.zone());
                }
                missing.put(parentKey(values), values);
            }
            try (View latest = children.latest()) {
                forEachCandidate(missing, latest, (_, child) -> {
                    @Nullable Object[] values = referencedAmong(missing, child);
                    if (values != null) {
                        throw Violations.noParent(key, values, context.zone());
                    }
                });
            }
        }
    }

    void clear() {
        parents.clear();
        children.clear();
        wanted.clear();
        deleted.clear();
        updated.clear();
    }

    private static boolean changesChildren(TableElement.Action action) {
        return action != TableElement.Action.NO_ACTION && action != TableElement.Action.RESTRICT;
    }

    private ByteBuffer parentKey(@Nullable Object[] values) {
        return ByteBuffer.wrap(key.parentKey(values, scratch));
    }

    private boolean settle(Backlog lost, TableElement.Action action) {
        if (lost.isEmpty()) {
            return false;
        }
        Map<ByteBuffer, @Nullable Object[]> batch = new LinkedHashMap<>();
        Set<ByteBuffer> replacements = new HashSet<>();
        for (@Nullable Object[] values = lost.take(); values != null; values = lost.take()) {
            context.checkCancelled();
            ByteBuffer parentKey = parentKey(values);
            // Cascades may change a parent twice, and its children must then follow one step at a time.
            if (batch.size() == BATCH_KEYS || batch.containsKey(parentKey) || replacements.contains(parentKey)) {
                visitChildren(batch, action);
                batch.clear();
                replacements.clear();
            }
            batch.put(parentKey, values);
            if (values.length > width) {
                replacements.add(parentKey(Arrays.copyOfRange(values, width, values.length)));
            }
        }
        visitChildren(batch, action);
        return true;
    }

    private void visitChildren(Map<ByteBuffer, @Nullable Object[]> batch, TableElement.Action action) {
        // With one snapshot, children are written through that, so that one which it does not show is a conflict.
        try (View latest = children.latest();
                View own = context.transaction().view()) {
            if (action == TableElement.Action.NO_ACTION) {
                batch.values().removeIf(parents::exists);
            }
            View basis = context.isolation() == IsolationLevel.READ_COMMITTED ? latest : own;
            forEachCandidate(batch, latest, (rowKey, child) -> visitChild(rowKey, child, batch, action, basis));
        }
    }

    /** Gives the key and row of every child of these parents, and of others that the child's index cannot rule out. */
    private void forEachCandidate(
            Map<ByteBuffer, @Nullable Object[]> batch, View latest, BiConsumer<byte[], Row> visitor) {
        StoredTable table = children.table();
        Sweep sweep = new Sweep(table, key.childIndex, TableReader.Demand.ROWS, context);
        Set<byte[]> prefixes = new TreeSet<>(Arrays::compareUnsigned);
        for (@Nullable Object[] values : batch.values()) {
            scratch.reset();
            for (int part = 0; part < key.childIndexValues.length; part++) {
                key.childIndex.writePart(scratch, part, values[key.childIndexValues[part]]);
            }
            prefixes.add(scratch.toArray());
        }
        byte[] afterAll = {(byte) StoredIndex.AFTER_ALL};
        for (byte[] prefix : prefixes) {
            sweep.seek(latest, table.partitions.all, prefix, StoredIndex.joined(prefix, afterAll));
            while (sweep.next()) {
                visitor.accept(sweep.reader().key(), sweep.reader().row);
            }
        }
    }

    private @Nullable Object @Nullable [] referencedAmong(Map<ByteBuffer, @Nullable Object[]> batch, Row child) {
        Object[] referenced = key.referencedBy(child, context);
        return referenced == null ? null : batch.get(parentKey(referenced));
    }

    private void visitChild(
            byte[] rowKey,
            Row child,
            Map<ByteBuffer, @Nullable Object[]> batch,
            TableElement.Action action,
            View basis) {
        @Nullable Object[] lost = referencedAmong(batch, child);
        if (lost == null) {
            return;
        }
        switch (apply(action, rowKey, child, lost, basis)) {
            case CHANGED -> {
                // It is locked now, so a new view shows the version that stays.
                child.load(newest.toArray());
                try (View now = context.transaction().latest()) {
                    visitChild(rowKey, child, batch, action, now);
                }
            }
            case MOVED -> throw new Restart();
            case DONE, DELETED, OWN, SKIPPED -> {}
        }
    }

    private Outcome apply(TableElement.Action action, byte[] rowKey, Row child, @Nullable Object[] lost, View basis) {
        if (!changesChildren(action)) {
            // Someone may be about to delete the child, or to give it another parent.
            Partition partition = children.claimSeen(key.child.partitions.keyOf(child, scratch), basis);
            Outcome outcome = context.transaction()
                    .lock(basis, partition.rows().store(), rowKey, RowLock.SHARE, WhenLocked.WAIT, newest);
            if (outcome == Outcome.DONE) {
                throw Violations.stillReferenced(key, lost, context.zone());
            }
            return outcome;
        }
        RowChanger changer = writes.changerOf(key.child);
        if (action == TableElement.Action.CASCADE && lost.length == width) {
            return changer.delete(basis, rowKey, child, newest);
        }
        Row changed = new Row(key.child);
        changed.load(child);
        for (int i = 0; i < width; i++) {
            changed.set(
                    key.columns[i],
                    switch (action) {
                        case CASCADE -> key.inChild(i, lost[width + i], context);
                        case SET_DEFAULT ->
                            requireNonNull(key.defaults.get(key.columns[i])).eval(Frame.plain(1, context));
                        default -> null;
                    });
        }
        Outcome outcome = changer.update(basis, rowKey, child, changed, newest);
        Object[] referenced = key.referencedBy(changed, context);
        if (outcome == Outcome.DONE
                && referenced != null
                && Arrays.deepEquals(referenced, key.referencedBy(child, context))) {
            wanted.add(referenced); // A default, or a new key once rounded, may be the very key that was lost.
        }
        return outcome;
    }
}
