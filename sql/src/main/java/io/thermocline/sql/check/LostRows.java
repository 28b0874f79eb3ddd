package io.thermocline.sql.check;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.DamageException;
import io.thermocline.recovery.check.Findings;
import io.thermocline.recovery.check.Gaps;
import io.thermocline.recovery.check.Subject;
import io.thermocline.recovery.check.TreeId;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.table.RowProbe;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreAudit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Says which rows a salvage lacks, by the ones on either side that it has. */
final class LostRows {
    private final Inspector remains;
    private final Findings findings;
    private final Map<Integer, TableDef> tables = new HashMap<>();
    private final Set<Integer> pairs = new HashSet<>();

    LostRows(Inspector remains, Findings findings) {
        this.remains = remains;
        this.findings = findings;
        remains.definitions()
                .forEach(table ->
                        table.layout().partitions().forEach(partition -> tables.put(partition.store(), table)));
        remains.engine()
                .catalog()
                .tables()
                .forEach(table -> table.locations()
                        .forEach(place -> pairs.add(place.store().id())));
    }

    /** Indexes are built anew, and a lost part of a large value shows when its row is read. */
    void describe(List<Gaps.Gap> gaps) {
        for (Gaps.Gap gap : gaps) {
            if (gap.tree().role() != TreeId.Role.LARGE_VALUES
                    && gap.tree().owner() instanceof Subject.OfStore(int store)) {
                describe(gap, store);
            }
        }
        for (Store store : StoreAudit.lastingStores(remains.engine().storage().transactions())) {
            if (!findings.isNamed(new Subject.OfStore(store.id())) && store.pages() > 0) {
                findings.damage(
                        new Subject.OfStore(store.id()),
                        "its definition is lost, so its " + store.pages() + " pages are left out");
            }
        }
    }

    private void describe(Gaps.Gap gap, int store) {
        if (store == remains.engine().storage().catalogStore().id()) {
            findings.damage(gap.tree().owner(), "definitions and the positions of sequences may be missing");
        } else if (tables.containsKey(store) || pairs.contains(store)) {
            // Without a hot row, an older cold one shows through.
            String fate = gap.tree().role() == TreeId.Role.HOT_ROWS
                    ? "may be missing, out of date or deleted long ago"
                    : "may be missing";
            String before = neighbour(store, null, gap.from(), true);
            String after = gap.to() == null ? null : neighbour(store, gap.to(), null, false);
            findings.damage(
                    gap.tree().owner(),
                    "rows from " + (before == null ? "the start" : "after " + before) + " up to "
                            + requireNonNullElse(after, "the end") + " " + fate);
        }
    }

    private @Nullable String neighbour(int store, byte @Nullable [] from, byte @Nullable [] to, boolean descending) {
        RangeCursor cursor = remains.view().scan(remains.store(store), from, to, descending);
        if ((to != null && to.length == 0) || !cursor.next()) {
            return null;
        }
        TableDef table = tables.get(store);
        if (table == null) {
            return RowProbe.describe(cursor.key());
        }
        try {
            RowProbe row = new RowProbe(remains.tables(), table, remains);
            row.load(cursor.key(), cursor.value());
            return row.describe();
        } catch (DamageException e) {
            return RowProbe.describe(cursor.key());
        }
    }
}
