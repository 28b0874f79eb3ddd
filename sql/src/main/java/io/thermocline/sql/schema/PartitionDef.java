package io.thermocline.sql.schema;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One partition of a table, or all of a plain table. Its last two components are not stored, as no snapshot and no lock
 * outlives a restart.
 *
 * @param id never used again, and never that of a relation. A partition gets a new one with new stores
 * @param space its tablespace
 * @param store has its rows; {@link Layout#UNBUILT} until it is made
 * @param indexStores by the id of a local index
 * @param relation what lets it be named as a table, if anything does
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
        @Nullable PartitionTable relation,
        long bornBy,
        long gate) {

    public static PartitionDef unbuilt(long id, String name, Bounds bounds, int space) {
        return new PartitionDef(id, name, bounds, space, Access.READ_WRITE, Layout.UNBUILT, Map.of(), null, 0, id);
    }

    public int storeOf(IndexDef localIndex) {
        return indexStores.getOrDefault(localIndex.id(), Layout.UNBUILT);
    }

    public PartitionDef withName(String name) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, relation, bornBy, gate);
    }

    /** A relation brings its name. */
    public PartitionDef withRelation(@Nullable PartitionTable relation) {
        return new PartitionDef(
                id,
                relation == null ? name : relation.name(),
                bounds,
                space,
                access,
                store,
                indexStores,
                relation,
                bornBy,
                gate);
    }

    /** What users know as the same partition, with a new id and no stores yet. */
    public PartitionDef successor(long newId, Bounds newBounds, int newSpace) {
        return unbuilt(newId, name, newBounds, newSpace).withAccess(access).withRelation(relation);
    }

    public PartitionDef withBounds(Bounds bounds) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, relation, bornBy, gate);
    }

    public PartitionDef withAccess(Access access) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, relation, bornBy, gate);
    }

    public PartitionDef withStores(int store, Map<Long, Integer> indexStores) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, relation, bornBy, gate);
    }

    public PartitionDef withGate(long gate) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, relation, bornBy, gate);
    }

    PartitionDef bornBy(long transactionId) {
        return new PartitionDef(id, name, bounds, space, access, store, indexStores, relation, transactionId, gate);
    }
}
