package io.thermocline.sql.table;

import io.thermocline.catalog.OpenTablespace;
import io.thermocline.io.Sizes;
import io.thermocline.sql.operator.Context;
import java.util.Collection;
import java.util.List;

/**
 * The tablespaces that an online operation fills. Writers add to its stores without asking for room, as they must not fail
 * on its account. So the operation asks for them, and gives up while they still have some.
 */
final class Room {
    /** Several batches' worth. */
    private static final long MAX_SPARE_BYTES = Sizes.MIB;

    private static final int SIZE_PER_SPARE = 16;

    private final List<OpenTablespace> tablespaces;

    private Room(List<OpenTablespace> tablespaces) {
        this.tablespaces = tablespaces;
    }

    /** The room for these stores. It is also tested whenever the statement waits for a lock, since writers then go on. */
    static Room watch(Tables tables, Collection<Integer> stores, Context context) {
        Room room = new Room(stores.stream()
                .map(store -> tables.place(store).tablespace())
                .distinct()
                .toList());
        context.transaction().whileWaiting(() -> {
            context.checkCancelled();
            room.require();
        });
        return room;
    }

    void require() {
        for (OpenTablespace tablespace : tablespaces) {
            tablespace.admitPut(
                    Math.min(MAX_SPARE_BYTES, tablespace.definition().maxBytes() / SIZE_PER_SPARE));
        }
    }
}
