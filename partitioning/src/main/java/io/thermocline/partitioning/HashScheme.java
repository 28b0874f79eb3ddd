package io.thermocline.partitioning;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Partitions by the hash of the key. A partition takes the keys whose hash, as an unsigned number, leaves its remainder
 * when divided by its modulus. As in PostgreSQL, each modulus must divide every larger one; so one partition can be
 * split while no other key moves. A remainder may be left without a partition.
 *
 * <p>The hash is part of the file format. It is 64-bit FNV-1a, followed by the finalizer of MurmurHash3 because FNV's
 * low bits depend only on the low bits of each byte. In unsigned 64-bit arithmetic:
 *
 * <pre>{@code
 * h = 0xcbf29ce484222325
 * for each byte b, from 0 to 255:  h = (h ^ b) * 0x100000001b3
 * h = (h ^ (h >> 33)) * 0xff51afd7ed558ccd
 * h = (h ^ (h >> 33)) * 0xc4ceb9fe1a85ec53
 * h =  h ^ (h >> 33)
 * }</pre>
 */
public final class HashScheme implements PartitionScheme {
    /** The modulus is from 1 to 1,048,576, and the remainder is below it. */
    public record Share(String name, int modulus, int remainder) {}

    /** Bounds the routing table to 4 MiB, and leaves room for uneven splits of the most partitions. */
    private static final int MAX_MODULUS = 1 << 20;

    private final int partitionCount;

    /** The partition for each remainder of the largest modulus. */
    private final int[] owners;

    public HashScheme(List<Share> shares) {
        partitionCount = Definitions.checkedCount(shares);
        Share finest = checkModuli(shares);
        owners = new int[finest.modulus()];
        Arrays.fill(owners, NONE);
        for (int partition = 0; partition < partitionCount; partition++) {
            Share share = shares.get(partition);
            for (int remainder = share.remainder(); remainder < owners.length; remainder += share.modulus()) {
                if (owners[remainder] != NONE) {
                    throw Definitions.invalid(shares.get(owners[remainder]).name(), share.name(), "overlap");
                }
                owners[remainder] = partition;
            }
        }
    }

    /** Returns a share with the largest modulus. */
    private static Share checkModuli(List<Share> shares) {
        List<Share> sorted =
                shares.stream().sorted(Comparator.comparingInt(Share::modulus)).toList();
        Share previous = sorted.getFirst();
        for (Share share : sorted) {
            if (share.remainder() < 0 || share.remainder() >= share.modulus() || share.modulus() > MAX_MODULUS) {
                throw Definitions.invalid(
                        share.name(),
                        "has modulus %s and remainder %s; it needs 0 <= remainder < modulus <= %s"
                                .formatted(share.modulus(), share.remainder(), MAX_MODULUS));
            }
            if (share.modulus() % previous.modulus() != 0) {
                throw Definitions.invalid(
                        previous.name(),
                        share.name(),
                        "have moduli %s and %s; each modulus must divide every larger one"
                                .formatted(previous.modulus(), share.modulus()));
            }
            previous = share;
        }
        return previous;
    }

    static long hash(byte[] key, int length) {
        long h = 0xcbf29ce484222325L;
        for (int i = 0; i < length; i++) {
            h = (h ^ (key[i] & 0xff)) * 0x100000001b3L;
        }
        h = (h ^ (h >>> 33)) * 0xff51afd7ed558ccdL;
        h = (h ^ (h >>> 33)) * 0xc4ceb9fe1a85ec53L;
        return h ^ (h >>> 33);
    }

    @Override
    public int partitionCount() {
        return partitionCount;
    }

    @Override
    public int route(byte[] key, int length) {
        return owners[(int) Long.remainderUnsigned(hash(key, length), owners.length)];
    }

    /** One partition for a single key, and otherwise all, in the order of the definition. */
    @Override
    public int[] prune(byte @Nullable [] low, byte @Nullable [] high) {
        byte[] start = KeyBytes.orLowest(low);
        if (KeyBytes.isAbove(start, high)) {
            return new int[0];
        }
        return Arrays.equals(start, high)
                ? IntStream.of(route(start, start.length))
                        .filter(partition -> partition != NONE)
                        .toArray()
                : IntStream.range(0, partitionCount).toArray();
    }
}
