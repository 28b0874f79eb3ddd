package io.thermocline.sql.ddl;

import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.PartitionDef;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Shares out hashes by halving, so that one partition can always be split and two can always be joined. With a number
 * of partitions that is no power of two, some have twice the share of the others.
 */
final class HashShares {
    static final int MAX_MODULUS = 1 << 20;

    private static final Comparator<PartitionDef> LARGEST_FIRST = Comparator.comparing(
            HashShares::of, Comparator.comparingInt(Bounds.Share::modulus).thenComparingInt(Bounds.Share::remainder));

    private HashShares() {}

    /** The share that a partition has after one has been split until there are {@code count}. */
    static Bounds.Share nth(int index, int count) {
        int whole = Integer.highestOneBit(count);
        return new Bounds.Share(index < count - whole || index >= whole ? 2 * whole : whole, index);
    }

    static Bounds.Share of(PartitionDef partition) {
        return (Bounds.Share) partition.bounds();
    }

    /** The partition with the largest share that can be halved; null if there is none. */
    static @Nullable PartitionDef toSplit(List<PartitionDef> partitions) {
        Set<Integer> moduli = moduli(partitions);
        return partitions.stream()
                .filter(each -> 2 * of(each).modulus() <= MAX_MODULUS && fits(2 * of(each).modulus(), moduli))
                .min(LARGEST_FIRST)
                .orElse(null);
    }

    /** The two smallest that are the halves of one share, the lower first; none if there are no such. */
    static List<PartitionDef> toJoin(List<PartitionDef> partitions) {
        Set<Integer> moduli = moduli(partitions);
        Map<Bounds.Share, PartitionDef> owners = new HashMap<>();
        partitions.forEach(partition -> owners.put(of(partition), partition));
        for (PartitionDef upper :
                partitions.stream().sorted(LARGEST_FIRST.reversed()).toList()) {
            Bounds.Share share = of(upper);
            int half = share.modulus() / 2;
            PartitionDef lower = owners.get(new Bounds.Share(share.modulus(), share.remainder() - half));
            if (lower != null && share.modulus() % 2 == 0 && fits(half, moduli)) {
                return List.of(lower, upper);
            }
        }
        return List.of();
    }

    private static Set<Integer> moduli(List<PartitionDef> partitions) {
        return partitions.stream().map(partition -> of(partition).modulus()).collect(Collectors.toSet());
    }

    /** Each modulus must divide every larger one. */
    private static boolean fits(int modulus, Set<Integer> others) {
        return others.stream().allMatch(other -> other % modulus == 0 || modulus % other == 0);
    }
}
