package io.thermocline.transaction;

import static io.thermocline.transaction.Rig.key;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FootprintTest {
    private final Random random = new Random(1);

    /** Adds a few ranges of the keys below 60, some with an open end, and returns them as bits up to 63. */
    private BitSet addSome(Footprint footprint) {
        BitSet keys = new BitSet();
        for (int left = random.nextInt(7); left > 0; left--) {
            int from = random.nextInt(55);
            int to = random.nextInt(20) == 0 ? 64 : from + random.nextInt(6);
            footprint.add(1, key(from), to == 64 ? null : key(to));
            keys.set(from, to);
        }
        return keys;
    }

    @Test
    void aSmallFootprintIsExact() {
        for (int round = 0; round < 3000; round++) {
            Footprint one = new Footprint();
            Footprint other = new Footprint();
            BitSet keys = addSome(one);
            BitSet otherKeys = addSome(other);
            assertThat(one.overlaps(other)).isEqualTo(keys.intersects(otherKeys));

            one.addAll(other);
            keys.or(otherKeys);
            assertThat(IntStream.range(0, 64)
                            .filter(key -> one.contains(1, key(key)))
                            .toArray())
                    .isEqualTo(keys.stream().toArray());
            assertThat(one.contains(2, key(30))).isFalse();
        }
    }

    @Test
    void aLargeOneLosesNoKeyAndKeepsItsWidestGapOpen() {
        Footprint footprint = new Footprint();
        int[] keys = random.ints(40_000, 0, 1 << 20)
                .map(key -> key % 2 == 0 ? key : key + (1 << 28))
                .toArray();
        for (int key : keys) {
            footprint.add(1, key(key), Footprint.after(key(key)));
        }
        assertThat(footprint.bytes()).isLessThan(Footprint.MAX_BYTES + 1000);
        assertThat(Arrays.stream(keys).allMatch(key -> footprint.contains(1, key(key))))
                .isTrue();
        assertThat(footprint.contains(1, key(1 << 27))).isFalse();
    }
}
