package io.thermocline.sql.schema;

import java.util.Map;

/**
 * One partition of a table, or all of a plain table. Its last two components are not stored, as no snapshot and no lock
 * outlives a restart.
 *
 * @param id never used again, and never that of a relation. A partition gets a new one with new stores
 * @param space its tablespace
 * @param store has its rows; {@link Layout#UNBUILT} until it is made
 * @param indexStores by the id of a local index
 * @param bornBy the transaction that put it in the place of others, or 0
 * @param gate what its writers lock. At first its id; partitions that are being merged share one
 */
public record PartitionDef(
        long id,
        String name,
        Bounds bounds,
        int space,
        Access access,
        int store,
        Map<Long, Integer> indexStores,
        long bornBy,
        long gate) {

    public static PartitionDef unbuilt(long id, String name, Bounds bounds, int space) {
        return new PartitionDef(id, name, bounds, space, Access.READ_WRITE, Layout.UNBUILT, Map.of(), 0, id);
    }

    public int storeOf(IndexDef localIndex) {
        return indexStores.getOrDefault(localIndex.id(), Layout.UNBUILT);
    }

    public PartitionDef withName(String name) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, bornBy, gate);
    }

    public PartitionDef withBounds(Bounds bounds) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, bornBy, gate);
    }

    public PartitionDef withAccess(Access access) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, bornBy, gate);
    }

    public PartitionDef withStores(int store, Map<Long, Integer> indexStores) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, bornBy, gate);
    }

    public PartitionDef withGate(long gate) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, bornBy, gate);
    }

    PartitionDef bornBy(long transactionId) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, transactionId, gate);
    }
}
