package io.thermocline.cli.shell;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code restrict} and {@code unrestrict} commands with which {@code pg_dump} encloses its output. Between them no
 * other backslash command runs, so that a server cannot slip one into its dump.
 */
final class Restriction {
    private @Nullable String key;

    /** Whether the line was one of the two. It refuses any other while they forbid that. */
    boolean handles(String line) {
        List<String> words = List.of(line.strip().split("\\s+", -1));
        if (key != null) {
            if (!words.equals(List.of("\\unrestrict", key))) {
                throw new SqlException(
                        SqlState.INSUFFICIENT_PRIVILEGE,
                        "backslash commands are restricted; only \\unrestrict with the right key is allowed");
            }
            key = null;
            return true;
        }
        key = words.size() == 2 && words.getFirst().equals("\\restrict") ? words.getLast() : null;
        return key != null;
    }
}
