package io.thermocline.sql.schema;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's rows are.
 *
 * @param space the tablespace of partitions that name none
 * @param partitioning null for a plain table, which has exactly one partition
 * @param partitions in no particular order
 * @param filledBy the transaction that last rewrote or emptied the whole table, or 0. An older snapshot cannot read it. Not stored
 * @param reshaping the copy that is under way, if one is
 * @param retired what older snapshots read in place of the partitions that were born since. Not stored
 */
public record Layout(
        int space,
        Access access,
        @Nullable Partitioning partitioning,
        List<PartitionDef> partitions,
        long filledBy,
        @Nullable Reshaping reshaping,
        List<Retired> retired) {

    /** In place of a store that is yet to be made. */
    public static final int UNBUILT = 0;

    /** Every write to a source, known by its id, is repeated in the target that is to take its row. */
    public record Reshaping(Set<Long> sources, List<PartitionDef> targets) {}

    public record Retired(PartitionDef partition, long retiredBy) {}

    public static Layout plain(long partitionId, int space) {
        return of(space, null, List.of(PartitionDef.unbuilt(partitionId, "", Bounds.DEFAULT, space)));
    }

    public static Layout of(int space, @Nullable Partitioning partitioning, List<PartitionDef> partitions) {
        return new Layout(space, Access.READ_WRITE, partitioning, partitions, 0, null, List.of());
    }

    public boolean hasInterval() {
        return partitioning != null && partitioning.interval() != null;
    }

    public @Nullable PartitionDef find(String name) {
        return partitions.stream()
                .filter(partition -> partitioning != null && partition.name().equals(name))
                .findFirst()
                .orElse(null);
    }

    /** The partitions and the targets of a reshaping: all that have stores. */
    public Stream<PartitionDef> withTargets() {
        return Stream.concat(partitions.stream(), reshaping == null ? Stream.empty() : reshaping.targets.stream());
    }

    /**
     * Puts partitions in the place of others, in a way that older snapshots do not see. Either list may be empty. A
     * partition whose bounds change belongs in both, even if it keeps its stores.
     */
    public Layout replacing(List<PartitionDef> old, List<PartitionDef> born, long transactionId) {
        Set<Long> gone = old.stream().map(PartitionDef::id).collect(Collectors.toSet());
        return new Layout(
                partitioning == null && !born.isEmpty() ? born.getFirst().space() : space,
                access,
                partitioning,
                Stream.concat(
                                partitions.stream().filter(partition -> !gone.contains(partition.id())),
                                born.stream().map(partition -> partition.bornBy(transactionId)))
                        .toList(),
                filledBy,
                reshaping,
                Stream.concat(retired.stream(), old.stream().map(partition -> new Retired(partition, transactionId)))
                        .toList());
    }

    /** Lets go of the partitions that no snapshot can ask for any more. */
    public Layout forgetting(LongPredicate isSeenByAll) {
        List<Retired> kept = retired.stream()
                .filter(each -> !isSeenByAll.test(each.retiredBy))
                .toList();
        return new Layout(space, access, partitioning, partitions, filledBy, reshaping, kept);
    }

    /** Replaces the partition of the same id, or adds one. Every snapshot sees that, so no row may be affected. */
    public Layout withPartition(PartitionDef partition) {
        List<PartitionDef> all = new ArrayList<>(partitions);
        all.replaceAll(each -> each.id() == partition.id() ? partition : each);
        if (all.stream().noneMatch(each -> each.id() == partition.id())) {
            all.add(partition);
        }
        return withPartitions(List.copyOf(all));
    }

    public Layout withPartitions(List<PartitionDef> partitions) {
        return new Layout(space, access, partitioning, partitions, filledBy, reshaping, retired);
    }

    public Layout withSpace(int space) {
        return new Layout(space, access, partitioning, partitions, filledBy, reshaping, retired);
    }

    public Layout withAccess(Access access) {
        return new Layout(space, access, partitioning, partitions, filledBy, reshaping, retired);
    }

    public Layout withPartitioning(Partitioning partitioning) {
        return new Layout(space, access, partitioning, partitions, filledBy, reshaping, retired);
    }

    public Layout withReshaping(@Nullable Reshaping reshaping) {
        return new Layout(space, access, partitioning, partitions, filledBy, reshaping, retired);
    }

    /** The same partitions without their stores, for a transaction that rewrites or empties them all. */
    Layout unbuilt(long transactionId) {
        List<PartitionDef> bare = partitions.stream()
                .map(partition -> partition.withStores(UNBUILT, Map.of()).bornBy(0))
                .toList();
        return new Layout(space, access, partitioning, bare, transactionId, null, List.of());
    }
}
