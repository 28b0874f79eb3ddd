package io.thermocline.sql.table;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.sql.operator.Context;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.View;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks up the parents of a foreign key by their values, in whichever partition they are. */
final class Parents {
    private final ForeignKey key;
    private final StoredIndex index;
    private final Router router;
    private final Context context;
    private final IndexWriter entries;
    private final ByteWriter scratch = new ByteWriter();
    private final ValueBuffer found = new ValueBuffer();

    /** A local unique index has the whole partition key: for each of its columns, the part that has it. */
    private final int[] routingParts;

    Parents(ForeignKey key, Router router, Context context) {
        this.key = key;
        this.index = key.parentIndex;
        this.router = router;
        this.context = context;
        this.entries = new IndexWriter(router, context);
        List<Integer> columns = index.definition().columns();
        this.routingParts = Arrays.stream(key.parent.partitionKey().columns)
                .map(columns::indexOf)
                .toArray();
    }

    /** Whether the parent exists now, in which case it cannot be deleted until the transaction ends. */
    boolean share(@Nullable Object[] values) {
        byte[] entryKey = key.parentKey(values, scratch);
        if (index.global != null) {
            index.global.tablespace().enter(context.transaction(), false);
            return context.transaction().shareKey(index.global.store(), entryKey) && entries.isLive(index, entryKey);
        }
        Partition partition = router.claim(partitionKey(values));
        if (partition == null) {
            return false;
        }
        router.requireInSnapshot(partition);
        Place place = partition.placeOf(index);
        place.tablespace().enter(context.transaction(), false);
        return context.transaction().shareKey(place.store(), entryKey);
    }

    boolean exists(@Nullable Object[] values) {
        byte[] entryKey = key.parentKey(values, scratch);
        if (index.global != null) {
            return entries.isLive(index, entryKey);
        }
        try (View latest = router.latest()) {
            Partition partition = router.table().partitions.route(partitionKey(values));
            if (partition == null) {
                return false;
            }
            Place place = partition.placeOf(index);
            place.tablespace().enter(context.transaction(), false);
            return latest.read(place.store(), entryKey, found);
        }
    }

    void clear() {
        router.clear();
    }

    private byte[] partitionKey(@Nullable Object[] values) {
        return key.parent.partitions.keyOf(part -> values[routingParts[part]], scratch);
    }
}
