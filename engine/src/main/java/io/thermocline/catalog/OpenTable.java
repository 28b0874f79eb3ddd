package io.thermocline.catalog;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.partitioning.PartitionScheme;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table in use: the way from a key, or a range of keys, to the stores that hold it. */
public final class OpenTable {
    /** Where one partition's rows are. */
    public record Location(Store store, OpenTablespace tablespace) {}

    private static final int KEY_BYTES_IN_MESSAGE = 32;

    private final TableDefinition definition;
    private final PartitionScheme scheme;
    private final Location[] locations;
    /** Set if one partition takes every key. */
    private final @Nullable Location only;

    OpenTable(TableDefinition definition, List<Location> locations) {
        this.definition = definition;
        this.scheme = definition.scheme();
        this.locations = locations.toArray(Location[]::new);
        this.only =
                locations.size() == 1 && definition.parts().getFirst().bounds().isEmpty() ? locations.getFirst() : null;
    }

    public String name() {
        return definition.name();
    }

    public TableDefinition definition() {
        return definition;
    }

    /** In the order of the definition's parts. */
    public List<Location> locations() {
        return List.of(locations);
    }

    /** Where the key belongs, or null if no partition takes it. */
    public @Nullable Location find(byte[] key) {
        Txn.requireValidKey(key);
        if (only != null) {
            return only;
        }
        int index = scheme.route(key, Math.min(key.length, definition.keyPrefixBytes()));
        return index == PartitionScheme.NONE ? null : locations[index];
    }

    public Location require(byte[] key) {
        Location location = find(key);
        if (location == null) {
            String shown = HexFormat.of().formatHex(key, 0, Math.min(key.length, KEY_BYTES_IN_MESSAGE));
            throw new RefusedException(
                    SqlState.CHECK_VIOLATION,
                    "no partition of \"" + name() + "\" takes the key 0x" + shown
                            + (key.length > KEY_BYTES_IN_MESSAGE ? "..." : "")
                            + "; a table takes every key if it has a default partition");
        }
        return location;
    }

    /** The rows of all partitions in key order, from {@code from} up to but not including {@code to}. */
    public TableScan scan(Txn transaction, byte @Nullable [] from, byte @Nullable [] to, boolean descending) {
        List<Store> stores = new ArrayList<>();
        for (int index : scheme.prune(prefix(from), prefix(to))) {
            locations[index].tablespace().enter(transaction, false);
            stores.add(locations[index].store());
        }
        boolean disjoint = definition.method() == TableDefinition.Method.RANGE;
        View view = transaction.view();
        Iterator<RangeCursor> cursors = (descending ? stores.reversed() : stores)
                .stream().map(store -> view.scan(store, from, to, descending)).iterator();
        return new TableScan(view, cursors, disjoint, descending);
    }

    private byte @Nullable [] prefix(byte @Nullable [] key) {
        return key == null ? null : Arrays.copyOf(key, Math.min(key.length, definition.keyPrefixBytes()));
    }
}
