package io.thermocline.perf.contest;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class QueueingTest {
    @Test
    void aStallIsChargedToEveryRequestThatWouldHaveWaitedBehindIt() {
        Queueing queue = new Queueing(20);
        for (int i = 0; i < 1000; i++) {
            queue.served(i == 0 ? 1010 : 10);
        }
        assertThat(queue.latencyNanos.getCountBetweenValues(11, 2000)).isEqualTo(100);
        assertThat(queue.latencyNanos.getValueAtPercentile(50)).isEqualTo(10);
    }
}
