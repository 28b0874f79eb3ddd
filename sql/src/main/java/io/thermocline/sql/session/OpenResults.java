package io.thermocline.sql.session;

import io.thermocline.sql.SqlException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The results of a session that still hold something: a running query, or rows on a tape. */
final class OpenResults {
    private final Set<Remainder> all = new LinkedHashSet<>();

    void add(Remainder result) {
        all.add(result);
    }

    void remove(Remainder result) {
        all.remove(result);
    }

    boolean anyStreaming() {
        return all.stream().anyMatch(Remainder::isStreaming);
    }

    /** Lets every query run to its end, before what it reads or holds goes away. */
    void spoolAll() {
        if (!all.isEmpty()) {
            List.copyOf(all).forEach(Remainder::spool);
        }
    }

    void failAll(SqlException cause) {
        List.copyOf(all).stream().filter(Remainder::isStreaming).forEach(result -> result.fail(cause));
    }

    void closeAll() {
        List.copyOf(all).forEach(Remainder::release);
    }
}
