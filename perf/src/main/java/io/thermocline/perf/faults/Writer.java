package io.thermocline.perf.faults;

import io.thermocline.perf.faults.Model.Row;
import io.thermocline.perf.faults.Model.Table;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.type.SqlType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.function.Consumer;

/** A session that changes rows, and checks what it reads. No two writers share an id, so none waits for another. */
final class Writer {
    static final int COUNT = 3;

    private static final int IDS = 450;
    private static final String MINE = " WHERE id BETWEEN $1 AND $2 AND id % " + COUNT + " = $1 % " + COUNT;

    /** A change to the writer's own rows of one table. */
    private record Change(String table, Consumer<NavigableMap<Long, Row>> effect) {}

    private final Session session;
    private final int number;
    private final Random random;
    private final Consumer<String> trace;
    private final List<Change> changes = new ArrayList<>();
    private int changesAtSavepoint = -1;
    private boolean synced;

    Writer(Session session, int number, Random random, Consumer<String> trace) {
        this.session = session;
        this.number = number;
        this.random = random;
        this.trace = trace;
        session.setAutoCommit(false);
    }

    boolean isSynced() {
        return synced;
    }

    boolean isOpen() {
        return session.inTransaction();
    }

    /** What its transaction makes of the committed state. */
    Model applyTo(Model committed) {
        Model model = committed;
        for (Change change : changes) {
            model = model.with(change.table, model.table(change.table).changingRows(change.effect));
        }
        return model;
    }

    void step(Model committed) {
        if (!isOpen()) {
            synced = random.nextInt(3) > 0;
            session.set("synchronous_commit", synced ? "on" : "off");
        }
        List<String> names = List.copyOf(committed.tables().keySet());
        String table = names.get(random.nextBoolean() ? 0 : random.nextInt(names.size()));
        long from = random.nextInt(random.nextBoolean() ? 10 : IDS / COUNT) * (long) COUNT + number;
        long to = Math.min(IDS, from + random.nextInt(random.nextInt(6) == 0 ? IDS : 40));
        switch (random.nextInt(12)) {
            case 0, 1, 2, 3 -> upsert(table, from, to);
            case 4, 5 -> update(table, from, to);
            case 6 ->
                change(
                        table,
                        "DELETE FROM " + table + MINE,
                        rows -> mine(rows, from, to).forEach(rows::remove),
                        from,
                        to);
            case 7 -> savepoint();
            default -> lookUp(applyTo(committed).table(table), table, from);
        }
    }

    private void upsert(String table, long from, long to) {
        long value = random.nextInt(1_000_000);
        // The longest are stored in parts.
        long repeats = to - from < 12 && random.nextInt(4) == 0 ? 300 : random.nextInt(30);
        String sql = "INSERT INTO " + table + " (id, k, v, pad) SELECT n, (n * 37 + $3) % " + Model.KEYS
                + ", $3, repeat(lpad((n * $3)::text, 32, 'ab'), $4)" + " FROM generate_series($1, $2, " + COUNT
                + ") n ON CONFLICT (id) DO UPDATE SET k = excluded.k, v = excluded.v, pad = excluded.pad";
        change(
                table,
                sql,
                rows -> {
                    for (long id = from; id <= to; id += COUNT) {
                        String digits = Long.toString(id * value);
                        rows.put(
                                id,
                                new Row(
                                        (id * 37 + value) % Model.KEYS,
                                        value,
                                        ("ab".repeat(16).substring(0, 32 - digits.length()) + digits)
                                                .repeat((int) repeats)));
                    }
                },
                from,
                to,
                value,
                repeats);
    }

    private void update(String table, long from, long to) {
        long shift = random.nextBoolean() ? 0 : random.nextInt(Model.KEYS);
        change(
                table,
                "UPDATE " + table + " SET v = v + 1, k = (k + $3) % " + Model.KEYS + MINE,
                rows -> mine(rows, from, to)
                        .forEach(id -> rows.computeIfPresent(
                                id, (_, row) -> new Row((row.key() + shift) % Model.KEYS, row.value() + 1, row.pad()))),
                from,
                to,
                shift);
    }

    private List<Long> mine(NavigableMap<Long, Row> rows, long from, long to) {
        return rows.subMap(from, true, to, true).keySet().stream()
                .filter(id -> id % COUNT == number)
                .toList();
    }

    /** A statement that fails has no effect, and its transaction goes on. */
    private void change(String table, String sql, Consumer<NavigableMap<Long, Row>> effect, Long... arguments) {
        execute(sql, arguments).close();
        changes.add(new Change(table, effect));
    }

    private void lookUp(Table table, String name, long id) {
        NavigableMap<Long, Row> found =
                Model.rowsOf(execute("SELECT id, k, v, pad FROM " + name + " WHERE id = $1", id));
        Violation.unless(
                found.equals(table.rows().subMap(id, true, id, true)),
                () -> "row " + id + " of " + name + " reads as " + found + ", not "
                        + table.rows().get(id));
    }

    private void savepoint() {
        if (changesAtSavepoint < 0) {
            execute("SAVEPOINT s").close();
            changesAtSavepoint = changes.size();
        } else {
            execute("ROLLBACK TO s").close();
            changes.subList(changesAtSavepoint, changes.size()).clear();
        }
    }

    private io.thermocline.sql.session.Result execute(String sql, Long... arguments) {
        trace.accept("writer " + number + ": " + sql + " " + Arrays.toString(arguments));
        SqlType[] types = new SqlType[arguments.length];
        Arrays.fill(types, SqlType.INTEGER);
        return session.prepare(sql).execute(types, Arrays.copyOf(arguments, arguments.length, Object[].class));
    }

    void end(boolean commits) {
        trace.accept("writer " + number + ": " + (commits ? synced ? "COMMIT" : "COMMIT without a sync" : "ROLLBACK"));
        changes.clear();
        changesAtSavepoint = -1;
        if (commits) {
            session.commit();
        } else {
            session.rollback();
        }
    }
}
