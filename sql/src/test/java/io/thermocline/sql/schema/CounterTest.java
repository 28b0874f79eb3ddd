package io.thermocline.sql.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.type.SqlType;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CounterTest {
    /** What the log holds. */
    private volatile Counter.Position logged;

    private final Counter.Journal journal = (_, position) -> {
        logged = position;
        return 1;
    };

    @Test
    void countsAsPlainArithmeticDoesThroughBatchesAndSetValues() {
        Random random = new Random(2);
        for (int round = 0; round < 200; round++) {
            long minimum = random.nextLong(-500, 0);
            long maximum = random.nextLong(1, 500);
            long increment = random.nextLong(1, 9) * (random.nextBoolean() ? 1 : -1);
            SequenceDef sequence = sequence(increment, minimum, maximum, null);
            long expected = 0;
            for (int draw = 0; draw < 400; draw++) {
                if (random.nextInt(100) == 0) {
                    expected = random.nextLong(minimum, maximum);
                    sequence.counter().set(sequence, new Counter.Position(expected, false), journal);
                }
                assertThat(sequence.counter().next(sequence, journal))
                        .as("round %d", round)
                        .isEqualTo(expected);
                expected += increment;
                expected = expected > maximum ? minimum : expected < minimum ? maximum : expected;
            }
        }
    }

    @Test
    void whatIsLoggedLiesAtOrShortlyBeyondEveryValueGiven() {
        SequenceDef sequence = sequence(1, 0, Long.MAX_VALUE, null);
        for (int draw = 0; draw < 5000; draw++) {
            long value = sequence.counter().next(sequence, journal);
            SequenceDef recovered = sequence(1, 0, Long.MAX_VALUE, logged);
            assertThat(recovered.counter().next(recovered, (_, _) -> 1)).isBetween(value + 1, value + 1024);
        }
        sequence.counter().settle(sequence, journal);
        assertThat(logged).isEqualTo(new Counter.Position(4999, true));
    }

    @Test
    void threadsShareOutEveryValueOnce() {
        SequenceDef sequence = sequence(1, 0, Long.MAX_VALUE, null);
        long[] drawn = LongStream.range(0, 200_000)
                .parallel()
                .map(_ -> sequence.counter().next(sequence, journal))
                .sorted()
                .toArray();
        assertThat(Arrays.equals(drawn, LongStream.range(0, 200_000).toArray())).isTrue();
    }

    private static SequenceDef sequence(long increment, long minimum, long maximum, Counter.Position stored) {
        return new SequenceDef(
                9,
                1,
                "s",
                SqlType.BIGINT,
                0,
                increment,
                minimum,
                maximum,
                1,
                true,
                null,
                new Counter(10, 0, stored),
                null);
    }
}
