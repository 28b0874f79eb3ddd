package io.thermocline;

import org.junit.jupiter.api.Tag;

@Tag("full")
class TablespaceCrashAtEveryStepTest extends TablespaceCrashTest {
    @Override
    int stride() {
        return 1;
    }
}
