package io.thermocline.perf.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkloadTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 0.99})
    void zipfDrawsEachRankAsOftenAsItsLawSays(double skew) {
        int ranks = 100;
        int draws = 2_000_000;
        long[] seen = new long[ranks];
        var zipf = new Zipf(ranks, skew);
        var random = new SplittableRandom(1);
        for (int i = 0; i < draws; i++) {
            seen[(int) zipf.next(random)]++;
        }
        double chiSquare = 0;
        for (int rank = 0; rank < ranks; rank++) {
            double expected = draws * Math.pow(rank + 1, -skew) / weight(ranks, skew);
            chiSquare += Math.pow(seen[rank] - expected, 2) / expected;
        }
        // The 99.9th percentile for 99 degrees of freedom.
        assertThat(chiSquare).isLessThan(148.2);
    }

    @Test
    void zipfGivesTheTailOfManyRanksItsShare() {
        int ranks = 10_000_000;
        int draws = 1_000_000;
        var zipf = new Zipf(ranks, 0.99);
        var random = new SplittableRandom(2);
        long inTail = LongStream.generate(() -> zipf.next(random))
                .limit(draws)
                .filter(rank -> rank >= ranks / 10)
                .count();
        double expected = 1 - weight(ranks / 10, 0.99) / weight(ranks, 0.99);
        assertThat((double) inTail / draws).isBetween(expected - 0.002, expected + 0.002);
    }

    private static double weight(int ranks, double skew) {
        return IntStream.rangeClosed(1, ranks)
                .mapToDouble(k -> Math.pow(k, -skew))
                .sum();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 1023, 1024, 1025, 100_000})
    void scatteringIsAPermutation(int count) {
        assertThat(LongStream.range(0, count)
                        .map(new Scatter(count)::apply)
                        .sorted()
                        .toArray())
                .isEqualTo(LongStream.range(0, count).toArray());
    }

    @Test
    void popularRowsSharePagesOnlyAsOftenAsChanceHasIt() {
        var scatter = new Scatter(10_000_000);
        long pages = LongStream.range(0, 100_000)
                .map(rank -> scatter.apply(rank) / 25)
                .distinct()
                .count();
        // 400,000 * (1 - 0.99^25) = 88,871.
        assertThat(pages).isBetween(88_400L, 89_400L);
    }

    @Test
    void anUpdateChangesARowAndKeepsItValid() {
        byte[] value = Rows.initial(7);
        Rows.change(7, value);
        assertThat(Rows.check(7, value)).isNotEqualTo(Rows.initial(7));
    }

    @Test
    void aMissingMisplacedOrDamagedRowFailsItsCheck() {
        assertThatThrownBy(() -> Rows.check(7, null)).hasMessageContaining("row 7 is missing");
        assertThatThrownBy(() -> Rows.check(7, Rows.initial(8))).hasMessageContaining("row 7 is wrong");
        for (int i = 0; i < Rows.VALUE_BYTES; i++) {
            byte[] value = Rows.initial(7);
            value[i] ^= 1;
            assertThatThrownBy(() -> Rows.check(7, value)).hasMessageContaining("row 7 is wrong");
        }
    }
}
