package io.thermocline.server.query;

import io.thermocline.io.SqlState;
import io.thermocline.server.wire.Formats;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.session.Block;
import io.thermocline.sql.session.Column;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A session's portals by name. None outlasts its transaction. */
final class Portals {
    static final String UNNAMED = "";

    private static final int MAX_PORTALS = 1_000;
    private static final int MAX_BYTES = 16 << 20;

    /** A portal, with what a client may ask about it. */
    record Bound(Portal portal, List<Column> columns, boolean returnsRows, Formats formats, int bytes) {}

    private final Map<String, Bound> byName = new HashMap<>();

    void add(String name, Bound bound) {
        if (name.equals(UNNAMED)) {
            close(name);
        } else if (byName.containsKey(name)) {
            throw new SqlException(SqlState.DUPLICATE_CURSOR, "portal \"" + name + "\" already exists");
        } else if (byName.size() >= MAX_PORTALS
                || byName.values().stream().mapToLong(Bound::bytes).sum() > MAX_BYTES) {
            throw new SqlException(
                    SqlState.LIMIT_EXCEEDED,
                    "a session may have at most " + MAX_PORTALS + " portals, with " + MAX_BYTES
                            + " bytes of parameters before the last");
        }
        byName.put(name, bound);
    }

    Bound require(String name) {
        Bound bound = byName.get(name);
        if (bound == null) {
            throw new SqlException(SqlState.UNDEFINED_CURSOR, "portal \"" + name + "\" does not exist");
        }
        return bound;
    }

    void close(String name) {
        Bound bound = byName.remove(name);
        if (bound != null) {
            bound.portal.close();
        }
    }

    void closeAll() {
        while (!byName.isEmpty()) {
            close(byName.keySet().iterator().next());
        }
    }

    /** Closes them ahead of the transaction's end, which would otherwise read all their rows for later. */
    void before(Statement statement) {
        if (statement instanceof Command.Commit || statement instanceof Command.Rollback) {
            closeAll();
        }
    }

    /** Commits what the request did, unless it is inside a block. */
    void endRequest(Block block) {
        if (block.status() == Block.Status.IDLE) {
            closeAll();
        }
        block.endImplicit();
    }
}
