package io.thermocline.sql.check;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.DamageException;
import io.thermocline.io.Tally;
import io.thermocline.recovery.check.Findings;
import io.thermocline.recovery.check.Meter;
import io.thermocline.recovery.check.Subject;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.table.RowProbe;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Compares one tree of an index with the rows that it covers. */
final class IndexCheck {
    private final Inspector inspector;
    private final RowProbe row;
    private final IndexDef definition;
    private final RowProbe.Index index;
    private final Store store;
    private final Findings findings;
    private final Meter meter;
    private final List<PartitionDef> partitions = new ArrayList<>();
    private final Tally expected = new Tally();
    private final ValueBuffer found = new ValueBuffer();

    IndexCheck(Inspector inspector, RowProbe row, IndexDef definition, int store, Findings findings, Meter meter) {
        this.inspector = inspector;
        this.row = row;
        this.definition = definition;
        this.index = row.index(definition);
        this.store = inspector.store(store);
        this.findings = findings;
        this.meter = meter;
    }

    Subject subject() {
        return new Subject.OfStore(store.id());
    }

    void include(PartitionDef partition) {
        partitions.add(partition);
    }

    /** Notes the entry of the probe's row. */
    void expect() {
        RowProbe.Entry entry = index.entry();
        expected.add(entry.key(), entry.value());
    }

    void finish() {
        Tally actual = new Tally();
        ScanMeter progress = new ScanMeter(meter, store);
        for (RangeCursor entries = scan(store); entries.next(); progress.row()) {
            actual.add(entries.key(), entries.value());
        }
        progress.finish();
        if (!actual.matches(expected)) {
            partitions.forEach(this::findMissingEntries);
            // A global index keeps the entries of dropped partitions until they are purged, and no read trusts them.
            if (!definition.placement().global()) {
                findEntriesWithoutRows(partitions.getFirst());
            }
        }
    }

    private void findMissingEntries(PartitionDef partition) {
        for (RangeCursor rows = scan(inspector.store(partition.store())); rows.next(); ) {
            try {
                row.load(rows.key(), rows.value());
            } catch (DamageException | SqlException reportedWithItsPartition) {
                continue;
            }
            RowProbe.Entry wanted = index.entry();
            boolean exists = inspector.view().read(store, wanted.key(), found);
            if (!exists || !Arrays.equals(found.toArray(), wanted.value())) {
                String described = row.describe();
                boolean isDuplicate = exists && isLive(new RowProbe.Entry(wanted.key(), found.toArray()), partition);
                findings.damage(
                        subject(),
                        described + (isDuplicate ? " has the same unique key as " + row.describe() : " has no entry"));
            }
        }
    }

    private void findEntriesWithoutRows(PartitionDef partition) {
        for (RangeCursor entries = scan(store); entries.next(); ) {
            if (!isLive(new RowProbe.Entry(entries.key(), entries.value()), partition)) {
                findings.damage(
                        subject(), "the entry 0x" + HexFormat.of().formatHex(entries.key()) + " matches no row");
            }
        }
    }

    /** Leaves the entry's row, if it has one, in the probe. */
    private boolean isLive(RowProbe.Entry entry, PartitionDef partition) {
        try {
            return index.loadRowOf(entry, partition);
        } catch (DamageException | SqlException e) {
            return false;
        }
    }

    private RangeCursor scan(Store scanned) {
        return inspector.view().scan(scanned, null, null, false);
    }
}
