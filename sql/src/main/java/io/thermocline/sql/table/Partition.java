package io.thermocline.sql.table;

import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.transaction.View;
import org.jspecify.annotations.Nullable;

/** A partition's definition, joined to its stores as they are first needed. */
final class Partition {
    final PartitionDef definition;

    /** Its place in its {@link PartitionMap}. */
    final int number;

    private final StoredTable table;

    /** By the position of an index. Threads may race to fill it, as they find the same. */
    private final @Nullable Place[] places;

    Partition(StoredTable table, PartitionDef definition, int number) {
        this.table = table;
        this.definition = definition;
        this.number = number;
        this.places = new Place[table.indexes().size()];
    }

    Place rows() {
        return placeOf(table.primary());
    }

    /** Where this partition's entries of an index are. The index may come from an earlier definition of the table. */
    Place placeOf(StoredIndex index) {
        if (index.global != null) {
            return index.global;
        }
        Place place = places[index.position];
        if (place == null) {
            place = table.tables.place(index.isPrimary() ? definition.store() : definition.storeOf(index.definition()));
            places[index.position] = place;
        }
        return place;
    }

    /** Whether it has a tree for the index. One whose building was given up may be gone. */
    boolean has(StoredIndex index) {
        return index.position < places.length;
    }

    /** Whether the view is from before it took the place of others. */
    boolean isNewerThan(View view) {
        return definition.bornBy() != 0 && view.predates(definition.bornBy());
    }

    @Override
    public String toString() {
        return table.isPartitioned()
                ? "partition \"" + definition.name() + "\" of table \""
                        + table.definition().name() + "\""
                : "table \"" + table.definition().name() + "\"";
    }
}
