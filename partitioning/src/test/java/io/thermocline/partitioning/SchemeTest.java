package io.thermocline.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import io.thermocline.partitioning.HashScheme.Share;
import io.thermocline.partitioning.ListScheme.Values;
import io.thermocline.partitioning.RangeScheme.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class SchemeTest {
    /** Sorted. Every bound is one of these, so every range and every gap holds one. */
    private static final List<byte[]> KEYS = Stream.of(
                    "", "00", "0001", "01", "0100", "010000", "7f", "7fff", "80", "8000", "80ff", "fe", "ff", "ffff")
            .map(SchemeTest::key)
            .toList();

    private static byte[] key(String hex) {
        return hex == null ? null : HexFormat.of().parseHex(hex);
    }

    private static byte[] bound(int index) {
        return index < 0 || index >= KEYS.size() ? null : KEYS.get(index);
    }

    @Property(tries = 200, seed = "1")
    void rangesRouteAndPruneExactly(@ForAll long seed, @ForAll boolean withDefault) {
        Random random = new Random(seed);
        List<Range> ranges = new ArrayList<>();
        for (int from = -1, to; from < KEYS.size(); from = to) {
            to = Math.max(from, 0) + 1 + random.nextInt(4);
            if (ranges.isEmpty() ? to >= KEYS.size() || random.nextBoolean() : random.nextInt(3) > 0) {
                ranges.add(new Range("p" + from, bound(from), bound(to), false));
            }
        }
        if (withDefault) {
            ranges.add(new Range("rest", null, null, true));
        }
        List<Range> inKeyOrder = List.copyOf(ranges);
        Collections.shuffle(ranges, random);
        ToIntFunction<byte[]> model = key -> inKeyOrder.stream()
                .filter(range -> range.from() == null || Arrays.compareUnsigned(range.from(), key) <= 0)
                .filter(range -> range.to() == null || Arrays.compareUnsigned(key, range.to()) < 0)
                .mapToInt(ranges::indexOf)
                .findFirst()
                .orElse(PartitionScheme.NONE);
        RangeScheme scheme = new RangeScheme(ranges);
        forEachInterval(
                scheme,
                model,
                (pruned, needed) -> assertThat(pruned)
                        .isEqualTo(inKeyOrder.stream()
                                .map(ranges::indexOf)
                                .filter(needed::contains)
                                .toList()));
    }

    @Property(tries = 200, seed = "1")
    void listsPruneToTheirOwnersAndPerhapsTheDefault(@ForAll long seed, @ForAll boolean withDefault) {
        Random random = new Random(seed);
        List<byte[]> unused = new ArrayList<>(KEYS);
        Collections.shuffle(unused, random);
        List<Values> lists = new ArrayList<>();
        for (int i = random.nextInt(4); i >= 0; i--) {
            lists.add(new Values(
                    "p" + i,
                    Stream.generate(unused::removeLast)
                            .limit(random.nextInt(1, 4))
                            .toList(),
                    false));
        }
        int rest = withDefault ? random.nextInt(lists.size() + 1) : PartitionScheme.NONE;
        if (withDefault) {
            lists.add(rest, new Values("rest", List.of(), true));
        }
        ToIntFunction<byte[]> model = key -> IntStream.range(0, lists.size())
                .filter(i -> lists.get(i).values().stream().anyMatch(value -> Arrays.equals(value, key)))
                .findFirst()
                .orElse(rest);
        forEachInterval(new ListScheme(lists), model, (pruned, needed) -> {
            assertThat(pruned).isSorted().doesNotHaveDuplicates().containsAll(needed);
            assertThat(pruned).allMatch(partition -> partition == rest || needed.contains(partition));
        });
    }

    @Test
    void mixedModuliRouteByRemainder() {
        List<Share> shares = List.of(
                new Share("a", 12, 9),
                new Share("b", 2, 0),
                new Share("c", 6, 1),
                new Share("d", 12, 3),
                new Share("e", 6, 5));
        ToIntFunction<byte[]> model = key -> IntStream.range(0, shares.size())
                .filter(i -> Long.remainderUnsigned(
                                HashScheme.hash(key, key.length), shares.get(i).modulus())
                        == shares.get(i).remainder())
                .findFirst()
                .orElseThrow();
        forEachInterval(
                new HashScheme(shares),
                model,
                (pruned, needed) -> assertThat(pruned).containsAll(needed));
    }

    /** Checks routing and the pruning of single keys, and gives {@code check} the pruned and the needed partitions. */
    private static void forEachInterval(
            PartitionScheme scheme, ToIntFunction<byte[]> model, BiConsumer<List<Integer>, Set<Integer>> check) {
        int[] owners = KEYS.stream().mapToInt(model).toArray();
        for (int i = 0; i < owners.length; i++) {
            byte[] key = KEYS.get(i);
            assertThat(scheme.route(Arrays.copyOf(key, key.length + 1), key.length))
                    .isEqualTo(owners[i]);
            assertThat(scheme.prune(key, key.clone())).isEqualTo(owners[i] < 0 ? new int[0] : new int[] {owners[i]});
        }
        for (int low = -1; low < owners.length; low++) {
            for (int high = 0; high <= owners.length; high++) {
                int[] pruned = scheme.prune(bound(low), bound(high));
                if (low > high) {
                    assertThat(pruned).isEmpty();
                    continue;
                }
                Set<Integer> needed = Arrays.stream(owners, Math.max(low, 0), Math.min(high + 1, owners.length))
                        .filter(owner -> owner != PartitionScheme.NONE)
                        .boxed()
                        .collect(Collectors.toSet());
                check.accept(Arrays.stream(pruned).boxed().toList(), needed);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'', efd01f60ba992926, 1",
        "'00', b9034ad37056f5fb, 2",
        "'61', 82a2a958a9bece5b, 1",
        "'ff80', 0c1fbda391c27e28, 2",
        "'018000000000000001', 485473ae9f4f49ed, 2",
        "'746865726d6f636c696e65', 052af26b626025d6, 2"
    })
    void theHashNeverChanges(String hex, String hash, int partitionOfSeven) {
        byte[] key = key(hex);
        assertThat(HexFormat.of().toHexDigits(HashScheme.hash(key, key.length))).isEqualTo(hash);
        assertThat(evenly(7).route(key, key.length)).isEqualTo(partitionOfSeven);
    }

    @Test
    void keysWithARegularStrideSpreadEvenly() {
        HashScheme scheme = evenly(8);
        int[] counts = new int[8];
        for (long i = 0; i < 8000; i++) {
            byte[] key = new KeyEncoder()
                    .addLong(i * 64, KeyOrder.ASCENDING_NULLS_LAST)
                    .toBytes();
            counts[scheme.route(key, key.length)]++;
        }
        assertThat(Arrays.stream(counts)).allMatch(count -> count > 900 && count < 1100);
    }

    @Test
    void thePartitionCountIsLimited() {
        assertThat(evenly(65_536).partitionCount()).isEqualTo(65_536);
        assertThatThrownBy(() -> evenly(65_537))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("at most 65536");
        assertInvalid(() -> evenly(0), "at least one");
        assertInvalid(SchemeTest::ranges, "at least one");
        assertInvalid(SchemeTest::lists, "at least one");
    }

    @Test
    void invalidRangesAreNamed() {
        Range rest = new Range("rest", null, null, true);
        assertInvalid(() -> ranges(range("b", "02", "04"), range("a", "01", "0200")), "\"a\" and \"b\" overlap");
        assertInvalid(() -> ranges(range("a", "01", null), range("b", "05", "06")), "\"a\" and \"b\" overlap");
        assertInvalid(() -> ranges(range("a", null, "01"), range("b", null, "02")), "\"a\" and \"b\" overlap");
        assertInvalid(() -> ranges(range("a", "01", "01")), "\"a\" is empty");
        assertInvalid(() -> ranges(range("a", null, "")), "\"a\" is empty");
        assertInvalid(() -> ranges(rest, new Range("b", null, null, true)), "\"rest\" and \"b\" are both the default");
        assertInvalid(() -> ranges(new Range("a", key("01"), null, true)), "\"a\" is the default");
    }

    @Test
    void invalidListsAreNamed() {
        Values rest = new Values("rest", List.of(), true);
        assertInvalid(() -> lists(list("a", "01", "02"), list("b", "02")), "\"a\" and \"b\" list the same value");
        assertInvalid(() -> lists(list("a", "01", "01")), "\"a\" lists a value twice");
        assertInvalid(() -> lists(list("a")), "\"a\" lists no value");
        assertInvalid(() -> lists(rest, new Values("b", List.of(), true)), "\"rest\" and \"b\" are both the default");
        assertInvalid(() -> lists(new Values("a", List.of(key("01")), true)), "\"a\" is the default");
    }

    @ParameterizedTest
    @CsvSource({
        "2, 0, 4, 2, '\"a\" and \"b\" overlap'",
        "2, 0, 3, 1, '\"a\" and \"b\" have moduli 2 and 3'",
        "2, 0, 2, 2, '\"b\" has modulus 2 and remainder 2'",
        "2, 0, 2, -1, '\"b\" has modulus 2 and remainder -1'",
        "2, 0, 0, 0, '\"b\" has modulus 0'",
        "2, 0, 2097152, 1, '\"b\" has modulus 2097152 and'"
    })
    void invalidSharesAreNamed(int modulusA, int remainderA, int modulusB, int remainderB, String message) {
        assertInvalid(
                () -> new HashScheme(
                        List.of(new Share("a", modulusA, remainderA), new Share("b", modulusB, remainderB))),
                message);
    }

    private static void assertInvalid(Supplier<PartitionScheme> definition, String message) {
        assertThatThrownBy(definition::get)
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        RefusedException.class, e -> assertThat(e.state()).isEqualTo(SqlState.INVALID_DEFINITION));
    }

    private static HashScheme evenly(int count) {
        return new HashScheme(IntStream.range(0, count)
                .mapToObj(i -> new Share("p" + i, count, i))
                .toList());
    }

    private static RangeScheme ranges(Range... ranges) {
        return new RangeScheme(List.of(ranges));
    }

    private static Range range(String name, String from, String to) {
        return new Range(name, key(from), key(to), false);
    }

    private static ListScheme lists(Values... lists) {
        return new ListScheme(List.of(lists));
    }

    private static Values list(String name, String... values) {
        return new Values(name, Stream.of(values).map(SchemeTest::key).toList(), false);
    }
}
