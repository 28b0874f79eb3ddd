package io.thermocline.perf.ycsb;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class OutcomeTest {
    private final ClientFigures figures = new ClientFigures();

    private List<String> problems(long operations) {
        return new Outcome(Workload.C, 1, figures.latencies(), figures.verified(), figures.failures(), 0, 0, 0, 0)
                .problems(operations);
    }

    @Test
    void aRunPassesOnlyWithAllOfItsOperations() {
        figures.add("READ", "Operations", 10);
        figures.add("VERIFY", "Return=OK", 10);
        assertThat(problems(10)).isEmpty();
        assertThat(problems(11)).containsExactly("10 of 11 operations succeeded");
    }

    @Test
    void aFailedVerificationFailsTheRun() {
        figures.add("READ", "Operations", 10);
        figures.add("VERIFY", "Return=OK", 8);
        figures.add("VERIFY", "Return=UNEXPECTED_STATE", 2);
        assertThat(problems(10)).containsExactly("VERIFY gave UNEXPECTED_STATE 2 times", "8 of 10 reads were verified");
    }
}
