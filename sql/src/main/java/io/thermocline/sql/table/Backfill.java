package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.Outcome;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.RowLock;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.View;
import io.thermocline.transaction.WhenLocked;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Copies the rows of a reshaping's sources to its targets, while every writer mirrors its own changes there.
 *
 * <p>A row is copied under a shared lock, so no writer's mirror is overwritten by an older version. One that has been
 * deleted since it was read is left out: whoever brings its key back mirrors that.
 */
public final class Backfill {
    private static final int MAX_READ_AHEAD_BYTES = 256 << 10;

    @SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
    private record Read(byte[] key, byte[] value) {}

    private final StoredTable table;
    private final Context context;
    private final Mirror mirror = new Mirror();
    private final ByteWriter scratch = new ByteWriter();
    private final ValueBuffer newest = new ValueBuffer();
    private final Row row;

    /** The statement is in read committed, and has entered the tablespaces of the sources and targets. */
    public Backfill(StoredTable table, Context context) {
        this.table = table;
        this.context = context;
        this.row = new Row(table);
    }

    /** Fails once a target's tablespace is full. {@code progress} gets numbers of rows. */
    public void run(LongConsumer progress) {
        Layout.Reshaping reshaping = requireNonNull(table.definition().layout().reshaping());
        Room room = Room.watch(table.tables, table.definition().storesOfTargets(), context);
        try (Batches batches = new Batches(table.tables, context, room)) {
            for (Partition partition : table.partitions.all) {
                if (reshaping.sources().contains(partition.definition.id())) {
                    copy(partition, batches, progress);
                }
            }
        }
    }

    private void copy(Partition source, Batches batches, LongConsumer progress) {
        Store store = source.rows().store();
        // Whatever comes beyond this is mirrored, so the copy need not chase writers who append.
        byte[] highest = store.highestKey();
        if (highest == null) {
            return;
        }
        for (byte[] from = {}; ; ) {
            try (View view = context.transaction().latest()) {
                List<Read> rows = readAhead(view.scan(store, from, after(highest), false));
                if (rows.isEmpty()) {
                    return;
                }
                rows.forEach(read -> copy(source, view, read, batches));
                from = after(rows.getLast().key);
                progress.accept(rows.size());
            }
            batches.commit();
        }
    }

    /** Before any lock is taken, so that no writer waits while the source is read from disk. */
    private static List<Read> readAhead(RangeCursor cursor) {
        List<Read> rows = new ArrayList<>();
        for (long bytes = 0; rows.size() < Batches.MAX_ROWS && bytes < MAX_READ_AHEAD_BYTES && cursor.next(); ) {
            rows.add(new Read(cursor.key(), cursor.value()));
            bytes += rows.getLast().value.length;
        }
        return rows;
    }

    private void copy(Partition source, View view, Read read, Batches batches) {
        boolean done = false;
        while (!done) {
            Outcome outcome = share(source, view, read.key, WhenLocked.SKIP);
            if (outcome == Outcome.SKIPPED) {
                batches.commit();
                outcome = share(source, view, read.key, WhenLocked.WAIT);
            }
            if (outcome != Outcome.DONE && outcome != Outcome.CHANGED) {
                return;
            }
            row.load(outcome == Outcome.DONE ? read.value : newest.toArray());
            Partition target = requireNonNull(Mirror.targetOf(table, source, table.partitions.keyOf(row, scratch)));
            done = batches.tryWrite(batch -> mirror.put(batch, table, target, read.key, row));
        }
    }

    private Outcome share(Partition source, View view, byte[] key, WhenLocked whenLocked) {
        return context.transaction().lock(view, source.rows().store(), key, RowLock.SHARE, whenLocked, newest);
    }

    /** The least key above this one. */
    static byte[] after(byte[] key) {
        return Arrays.copyOf(key, key.length + 1);
    }
}
