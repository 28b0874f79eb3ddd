package io.thermocline.perf.faults;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void nothingIsLost(long seed) {
        assertThat(run(seed, Simulation.ROUNDS).faults()).hasSizeGreaterThan(4);
    }

    @Test
    void aSeedRepeatsEveryStepOfTheDisk() {
        assertThat(run(9, 8)).isEqualTo(run(9, 8));
    }

    private static Simulation.Outcome run(long seed, int rounds) {
        return new Simulation(seed, _ -> {}).run(rounds);
    }
}
