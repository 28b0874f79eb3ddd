package io.thermocline.sql.check;

import io.thermocline.catalog.Catalog;
import io.thermocline.catalog.OpenTable;
import io.thermocline.catalog.TableDefinition;
import io.thermocline.recovery.check.Findings;
import io.thermocline.recovery.check.Subject;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreAudit;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Names the stores and spaces in findings as users know them, and sees that each definition has stores of its own. */
final class StoreNames {
    private final Inspector inspector;
    private final Findings findings;
    private final Set<Integer> existing;

    StoreNames(Inspector inspector, Findings findings) {
        this.inspector = inspector;
        this.findings = findings;
        this.existing = StoreAudit.lastingStores(inspector.engine().storage().transactions()).stream()
                .map(Store::id)
                .collect(Collectors.toSet());
    }

    static String of(Dictionary dictionary, TableDef table) {
        return "table " + dictionary.qualifiedName(table);
    }

    static String of(OpenTable table) {
        return "key-value table " + Identifiers.quote(table.name());
    }

    void giveAll() {
        Catalog catalog = inspector.engine().catalog();
        give(inspector.engine().storage().catalogStore().id(), "the catalog");
        catalog.tablespaces()
                .forEach(each -> findings.name(
                        new Subject.OfSpace(each.space()), "tablespace " + Identifiers.quote(each.name())));
        for (OpenTable table : catalog.tables()) {
            List<TableDefinition.Part> parts = table.definition().parts();
            parts.forEach(part -> give(
                    part.store(),
                    of(table) + (parts.size() == 1 ? "" : ", partition " + Identifiers.quote(part.name()))));
        }
        inspector.definitions().forEach(this::giveAll);
    }

    private void giveAll(TableDef table) {
        String whole = of(inspector.dictionary(), table);
        for (PartitionDef partition : table.layout().withTargets().toList()) {
            String rows = table.layout().partitioning() == null
                    ? whole
                    : whole + ", partition " + Identifiers.quote(partition.name());
            give(partition.store(), rows);
            table.indexes().stream()
                    .filter(IndexDef::hasLocalTrees)
                    .forEach(index ->
                            give(partition.storeOf(index), rows + ", index " + Identifiers.quote(index.name())));
        }
        table.indexes().stream()
                .filter(index -> index.placement().global())
                .forEach(
                        index -> give(index.placement().store(), whole + ", index " + Identifiers.quote(index.name())));
    }

    private void give(int store, String name) {
        Subject subject = new Subject.OfStore(store);
        if (!existing.contains(store)) {
            findings.damage(new Subject.Named(name), "its store, number " + store + ", does not exist");
        } else if (findings.isNamed(subject)) {
            findings.damage(subject, "it shares its store with " + name);
        } else {
            findings.name(subject, name);
        }
    }
}
