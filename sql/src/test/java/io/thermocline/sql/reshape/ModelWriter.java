package io.thermocline.sql.reshape;

import static io.thermocline.sql.Sql.run;
import static io.thermocline.sql.Sql.value;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.sql.Sql;
import io.thermocline.sql.session.Session;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A read-committed writer with rows of its own, which it keeps in a map too. Every answer must agree with that. */
final class ModelWriter {
    static final int KEYS = 64;
    static final int IDS = 250;

    /** Rows from here on are everybody's: they are counted up and moved about, and never deleted. */
    static final int FIRST_SHARED = 100_000;

    static final int SHARED = 4;
    static final String COLUMNS = "id, k, u, v, g, n, length(pad)";

    private record Row(int id, int k, int u, int v, int g, int n, int pad) {
        @Override
        public String toString() {
            return IntStream.of(id, k, u, v, g, n, pad)
                    .mapToObj(String::valueOf)
                    .collect(joining("|"));
        }
    }

    private final Session session;
    private final Random random;
    private final int firstId;
    private Map<Integer, Row> model = new TreeMap<>();
    private int lastUnique;
    private int increments;

    ModelWriter(Session session, int number, long seed) {
        this.session = session;
        this.random = new Random(seed);
        this.firstId = number * IDS;
        this.lastUnique = (number + 1) * 10_000_000;
        IntStream.range(firstId, firstId + IDS).forEach(this::upsert);
    }

    List<String> rows() {
        return model.values().stream().map(Row::toString).toList();
    }

    int increments() {
        return increments;
    }

    void step() {
        if (random.nextInt(4) == 0) {
            assertOne(
                    "UPDATE t SET n = n + 1, k = %d WHERE id = %d",
                    random.nextInt(KEYS), FIRST_SHARED + random.nextInt(SHARED));
            increments++;
            return;
        }
        Map<Integer, Row> committed = new TreeMap<>(model);
        run(session, "BEGIN");
        for (int i = random.nextInt(3); i >= 0; i--) {
            change();
        }
        if (random.nextInt(4) == 0) {
            Map<Integer, Row> saved = new TreeMap<>(model);
            run(session, "SAVEPOINT s");
            change();
            run(session, "ROLLBACK TO s");
            model = saved;
        }
        boolean commits = random.nextInt(5) > 0;
        run(session, commits ? "COMMIT" : "ROLLBACK");
        model = commits ? model : committed;
    }

    private void change() {
        int id = firstId + random.nextInt(IDS);
        Row old = model.get(id);
        if (old == null) {
            upsert(id);
            return;
        }
        String where = switch (random.nextInt(4)) {
            case 0 -> "id = " + id;
            case 1 -> "u = " + old.u;
            case 2 -> "v = " + old.v + " AND id + 0 = " + id;
            default -> "k = " + old.k + " AND g = " + old.g + " AND id + 0 = " + id;
        };
        Row next = randomRow(id);
        switch (random.nextInt(8)) {
            case 0 -> {
                assertOne("DELETE FROM t WHERE %s", where);
                model.remove(id);
            }
            case 1 -> upsert(id);
            case 2 ->
                assertThat(value(session, "SELECT " + COLUMNS + " FROM t WHERE " + where + " FOR UPDATE"))
                        .isEqualTo(old.toString());
            case 3 ->
                update(
                        "v = " + next.v + ", u = " + next.u,
                        where,
                        new Row(id, old.k, next.u, next.v, old.g, old.n, old.pad));
            case 4 -> update("n = " + next.n, where, new Row(id, old.k, old.u, old.v, old.g, next.n, old.pad));
            case 5 ->
                update(
                        "pad = repeat('x', " + next.pad + ")",
                        where,
                        new Row(id, old.k, old.u, old.v, old.g, old.n, next.pad));
            default -> update("k = " + next.k, where, new Row(id, next.k, old.u, old.v, old.g, old.n, old.pad));
        }
    }

    private void update(String assignments, String where, Row result) {
        assertThat(value(session, "UPDATE t SET " + assignments + " WHERE " + where + " RETURNING " + COLUMNS))
                .isEqualTo(result.toString());
        model.put(result.id, result);
    }

    private void upsert(int id) {
        Row row = randomRow(id);
        assertOne(
                "INSERT INTO t VALUES (%d, %d, %d, %d, %d, %d, repeat('x', %d)) ON CONFLICT (id) DO UPDATE SET k = excluded.k,"
                        + " u = excluded.u, v = excluded.v, g = excluded.g, n = excluded.n, pad = excluded.pad",
                id, row.k, row.u, row.v, row.g, row.n, row.pad);
        model.put(id, row);
    }

    /** A few are too large for a page. */
    private Row randomRow(int id) {
        int pad = random.nextInt(30) == 0 ? 5000 : random.nextInt(400);
        return new Row(
                id,
                random.nextInt(KEYS),
                ++lastUnique,
                random.nextInt(500),
                random.nextInt(500),
                random.nextInt(500),
                pad);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void assertOne(String format, Object... values) {
        String statement = String.format(Locale.ROOT, format, values);
        assertThat(Sql.rows(session, statement + " RETURNING id")).as(statement).hasSize(1);
    }
}
