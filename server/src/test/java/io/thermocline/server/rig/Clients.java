package io.thermocline.server.rig;

import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** Finds the real clients. A test that needs a missing one is skipped, unless {@value #REQUIRED} is set, as in CI. */
public final class Clients {
    private static final String REQUIRED = "THERMOCLINE_REQUIRE_CLIENTS";

    private Clients() {}

    public static Program need(String name) {
        return need(name, Program.find(name));
    }

    public static <T> T need(String name, Optional<T> found) {
        if (found.isEmpty() && System.getenv(REQUIRED) == null) {
            String test = StackWalker.getInstance()
                    .walk(frames -> frames.filter(frame -> frame.getClassName().endsWith("Test"))
                            .map(frame -> frame.getClassName() + "." + frame.getMethodName())
                            .findFirst()
                            .orElse("a test"));
            System.out.println("Skipped " + test + ": " + name + " is not installed; .ci/run installs it.");
            Assumptions.abort(name + " is not installed");
        }
        return found.orElseThrow(() -> new AssertionError(name + " is not installed"));
    }
}
