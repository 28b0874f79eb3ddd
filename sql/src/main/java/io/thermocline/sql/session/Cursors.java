package io.thermocline.sql.session;

import static java.util.Objects.requireNonNull;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.syntax.Command;
import io.thermocline.sql.syntax.Name;
import io.thermocline.sql.type.SqlType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The results that {@code DECLARE} has named. They only go forward. */
final class Cursors {
    private static final int MAX_CURSORS = 1_000;

    private record Cursor(Result rows, boolean held) {}

    private final Session session;
    private final Map<String, Cursor> byName = new HashMap<>();

    /** Those that the transaction has declared. */
    private final Set<String> recent = new HashSet<>();

    Cursors(Session session) {
        this.session = session;
    }

    void declare(Command.Declare declare, SqlType[] types, @Nullable Object[] values) {
        String name = declare.name().text();
        if (!declare.hold()) {
            session.transaction.requireBlock("DECLARE CURSOR");
        }
        if (byName.containsKey(name)) {
            throw new SqlException(SqlState.DUPLICATE_CURSOR, "cursor \"" + name + "\" already exists");
        }
        if (byName.size() == MAX_CURSORS) {
            throw new SqlException(SqlState.LIMIT_EXCEEDED, "a session may have at most " + MAX_CURSORS + " cursors");
        }
        try {
            byName.put(
                    name, new Cursor(session.prepare(declare.query().text()).execute(types, values), declare.hold()));
        } catch (SqlException e) {
            throw e.within(declare.query());
        }
        if (session.transaction.inBlock()) {
            recent.add(name);
        } else {
            session.results.spoolAll();
        }
    }

    List<Column> columnsOf(Command.Fetch fetch) {
        return require(fetch.cursor()).rows.columns();
    }

    @Nullable
    List<Column> columnsOf(String name) {
        Cursor cursor = byName.get(name);
        return cursor == null ? null : cursor.rows.columns();
    }

    Result fetch(Command.Fetch fetch) {
        session.transaction.requireUsable();
        Result rows = require(fetch.cursor()).rows;
        if (fetch.count() < 1) {
            throw new SqlException(SqlState.NOT_IN_PREREQUISITE_STATE, "cursor can only scan forward");
        }
        Portion portion = new Portion(rows, fetch.count());
        if (fetch.move()) {
            long moved = 0;
            while (portion.next()) {
                moved++;
            }
            return Result.ofCount("MOVE", moved);
        }
        Result result = new Result("FETCH", rows.columns());
        if (result.fill(portion)) {
            result.continueWith(portion);
        }
        return result;
    }

    /** The next rows of a cursor. */
    private static final class Portion implements RowSource, Result.Rest {
        private final Result rows;
        private long left;

        Portion(Result rows, long count) {
            this.rows = rows;
            this.left = count;
        }

        @Override
        public boolean next() {
            return left-- > 0 && rows.next();
        }

        @Override
        public void copyRow(@Nullable Object[] into, int offset) {
            for (int i = 0; i < rows.columns().size(); i++) {
                into[offset + i] = rows.get(i);
            }
        }

        @Override
        public boolean refill(Result result) {
            return result.fill(this);
        }

        @Override
        public void close() {
            // The cursor stays open.
        }
    }

    /** With no name, all. */
    void close(@Nullable Name name) {
        if (name != null) {
            require(name);
        }
        (name == null ? List.copyOf(byName.keySet()) : List.of(name.text())).forEach(this::drop);
    }

    private void drop(String name) {
        recent.remove(name);
        requireNonNull(byName.remove(name)).rows.close();
    }

    void endTransaction(boolean commits) {
        if (!recent.isEmpty()) {
            List.copyOf(recent).stream()
                    .filter(name -> !commits || !requireNonNull(byName.get(name)).held)
                    .forEach(this::drop);
            recent.clear();
        }
    }

    private Cursor require(Name name) {
        Cursor cursor = byName.get(name.text());
        if (cursor == null) {
            throw new SqlException(SqlState.UNDEFINED_CURSOR, "cursor \"" + name + "\" does not exist");
        }
        return cursor;
    }
}
