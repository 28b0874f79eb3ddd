package io.thermocline.sql.check;

import io.thermocline.io.StoreException;
import io.thermocline.recovery.check.Findings;
import io.thermocline.recovery.check.Meter;
import io.thermocline.recovery.check.Subject;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.bind.RowBinder;
import io.thermocline.sql.schema.CheckDef;
import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.ForeignKeyDef;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.table.RowProbe;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Checks one table's rows against their keys, their partitions' bounds, its constraints and its indexes. */
final class TableCheck {
    private record Condition(String name, Function<@Nullable Object[], @Nullable Object> evaluator) {}

    private record Reference(String name, BooleanSupplier holds) {}

    private final Inspector inspector;
    private final TableDef table;
    private final Subject subject;
    private final Readability readability;
    private final Findings findings;
    private final Meter meter;
    private final List<Condition> conditions = new ArrayList<>();
    private final List<Reference> references = new ArrayList<>();

    TableCheck(Inspector inspector, TableDef table, Readability readability, Findings findings, Meter meter) {
        this.inspector = inspector;
        this.table = table;
        this.subject = new Subject.Named(StoreNames.of(inspector.dictionary(), table));
        this.readability = readability;
        this.findings = findings;
        this.meter = meter;
    }

    void run() {
        attempt(subject, () -> {
            RowProbe row = new RowProbe(inspector.tables(), table, inspector);
            table.checks().forEach(check -> attempt(subject, () -> conditions.add(bind(check))));
            table.foreignKeys().forEach(key -> attempt(subject, () -> addReference(row, key)));
            List<IndexCheck> global = indexChecks(row, null);
            for (PartitionDef partition : table.layout().partitions()) {
                if (readability.isHere(partition.store())) {
                    attempt(new Subject.OfStore(partition.store()), () -> checkPartition(row, partition, global));
                }
            }
            global.forEach(index -> attempt(index.subject(), index::finish));
        });
    }

    private Condition bind(CheckDef check) {
        RowBinder binder = new RowBinder(inspector.dictionary(), inspector.searchPath(), table);
        return new Condition(check.name(), binder.evaluator(binder.check(check).condition(), inspector));
    }

    private void addReference(RowProbe row, ForeignKeyDef key) {
        if (!(inspector.dictionary().find(key.parentId()) instanceof TableDef parent)) {
            findings.damage(subject, "the parent of foreign key " + Identifiers.quote(key.name()) + " does not exist");
        } else if (parent.stores().stream().allMatch(readability::isSound)) {
            references.add(new Reference(key.name(), row.parentTest(key, parent)));
        } else {
            findings.note(
                    subject,
                    "foreign key " + Identifiers.quote(key.name())
                            + " was not checked, as its parent is damaged or offline");
        }
    }

    /** Those of a partition's local indexes, or with null those of the global ones. */
    private List<IndexCheck> indexChecks(RowProbe row, @Nullable PartitionDef partition) {
        List<IndexCheck> checks = new ArrayList<>();
        for (IndexDef index : table.indexes()) {
            boolean wanted = partition == null ? index.placement().global() : index.hasLocalTrees();
            int store = partition == null ? index.placement().store() : partition.storeOf(index);
            if (wanted && index.placement().ready() && readability.isSound(store)) {
                checks.add(new IndexCheck(inspector, row, index, store, findings, meter));
            }
        }
        return checks;
    }

    private void checkPartition(RowProbe row, PartitionDef partition, List<IndexCheck> global) {
        Subject place = new Subject.OfStore(partition.store());
        Store store = inspector.store(partition.store());
        List<IndexCheck> local = readability.isSound(partition.store()) ? indexChecks(row, partition) : List.of();
        List<IndexCheck> indexes = new ArrayList<>(local);
        if (readability.isSound(partition.store())) {
            indexes.addAll(global);
        }
        indexes.forEach(index -> index.include(partition));
        ScanMeter progress = new ScanMeter(meter, store);
        for (RangeCursor rows = inspector.view().scan(store, null, null, false); rows.next(); progress.row()) {
            try {
                row.load(rows.key(), rows.value());
                indexes.forEach(IndexCheck::expect);
                checkRow(row, partition, place);
            } catch (StoreException | SqlException e) {
                findings.damage(place, RowProbe.describe(rows.key()) + " cannot be read: " + e.getMessage());
            }
        }
        progress.finish();
        local.forEach(index -> attempt(index.subject(), index::finish));
    }

    private void checkRow(RowProbe row, PartitionDef partition, Subject place) {
        @Nullable Object[] values = row.values();
        List<String> faults = new ArrayList<>();
        if (!row.hasItsKey()) {
            faults.add("is stored under another key than its own");
        }
        if (!row.belongsIn(partition)) {
            faults.add("is outside the partition's bounds");
        }
        for (ColumnDef column : table.columns()) {
            if (column.notNull() && values[column.number()] == null) {
                faults.add("has NULL in the NOT NULL column " + Identifiers.quote(column.name()));
            }
        }
        for (Condition condition : conditions) {
            if (!holds(() -> !Boolean.valueOf(false).equals(condition.evaluator.apply(values)))) {
                faults.add("violates check constraint " + Identifiers.quote(condition.name));
            }
        }
        for (Reference reference : references) {
            if (!holds(reference.holds)) {
                faults.add("violates foreign key " + Identifiers.quote(reference.name));
            }
        }
        faults.forEach(fault -> findings.damage(place, row.describe() + " " + fault));
    }

    /** A row for which a rule ends in an error could not have been written either. */
    private static boolean holds(BooleanSupplier rule) {
        try {
            return rule.getAsBoolean();
        } catch (SqlException e) {
            return false;
        }
    }

    private void attempt(Subject about, Runnable check) {
        try {
            check.run();
        } catch (StoreException | SqlException e) {
            findings.damage(about, e);
        }
    }
}
