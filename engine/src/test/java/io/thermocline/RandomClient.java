package io.thermocline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;

/** Runs random transactions on its own share of a table's keys, and checks every result against a {@link TreeMap}. */
final class RandomClient {
    private record Pending(Savepoint savepoint, NavigableMap<Long, ByteBuffer> rows) {}

    private record OpenScan(Cursor cursor, Iterator<Map.Entry<Long, ByteBuffer>> expected) {}

    private final Random random;
    private final int client;
    private final int clients;
    private final Runnable between;

    NavigableMap<Long, ByteBuffer> committed = new TreeMap<>();
    /** What the table holds if the commit that is under way succeeds. */
    NavigableMap<Long, ByteBuffer> committing = committed;

    private NavigableMap<Long, ByteBuffer> rows = committed;

    /** Makes a client that calls {@code between} after each operation. */
    RandomClient(Random random, int client, int clients, Runnable between) {
        this.random = random;
        this.client = client;
        this.clients = clients;
        this.between = between;
    }

    private long key() {
        int spread = (random.nextInt(3) == 0 ? 150 : 3000) / clients;
        return (long) random.nextInt(-spread, spread) * clients + client;
    }

    private byte[] value(long key) {
        int kind = key >= 0 && key < 100 ? 2 : random.nextInt(60);
        return Rows.value(
                random.nextLong(),
                kind == 0 ? random.nextInt(14_000) : kind == 1 ? 2020 + random.nextInt(8) : random.nextInt(300));
    }

    void transact(Database database, Table table) {
        rows = new TreeMap<>(committed);
        List<Pending> savepoints = new ArrayList<>();
        OpenScan scan = null;
        try (Transaction transaction =
                database.begin(random.nextBoolean() ? Isolation.SNAPSHOT : Isolation.READ_COMMITTED)) {
            for (int left = 1 + random.nextInt(random.nextInt(8) == 0 ? 400 : 20); left > 0; left--) {
                int choice = random.nextInt(100);
                if (choice < 86) {
                    touchRow(transaction, table, choice);
                } else if (choice < 89) {
                    scan = openScan(transaction, table);
                } else if (choice < 95 && scan != null) {
                    advance(scan, random.nextInt(40));
                } else if (choice < 98) {
                    savepoints.add(new Pending(transaction.savepoint(), new TreeMap<>(rows)));
                } else if (!savepoints.isEmpty()) {
                    savepoints
                            .subList(1 + random.nextInt(savepoints.size()), savepoints.size())
                            .clear();
                    transaction.rollbackTo(savepoints.getLast().savepoint());
                    rows = new TreeMap<>(savepoints.getLast().rows());
                    scan = null;
                }
                between.run();
            }
            if (random.nextInt(6) > 0) {
                committing = rows;
                transaction.commit();
                committed = rows;
            }
        }
    }

    private void touchRow(Transaction transaction, Table table, int choice) {
        long key = key();
        if (choice < 25) {
            byte[] value =
                    choice < 20 ? transaction.get(table, Keys.of(key)) : transaction.getForUpdate(table, Keys.of(key));
            assertThat(value == null ? null : ByteBuffer.wrap(value))
                    .as("key %d", key)
                    .isEqualTo(rows.get(key));
        } else if (choice < 72) {
            byte[] value = value(key);
            transaction.put(table, Keys.of(key), value);
            rows.put(key, ByteBuffer.wrap(value));
        } else {
            assertThat(transaction.delete(table, Keys.of(key))).isEqualTo(rows.remove(key) != null);
        }
    }

    private OpenScan openScan(Transaction transaction, Table table) {
        long from = key();
        long to = from + random.nextInt(1500);
        NavigableMap<Long, ByteBuffer> expected = new TreeMap<>(rows.subMap(from, true, to, false));
        return random.nextBoolean()
                ? new OpenScan(
                        transaction.scan(table, Keys.of(from), Keys.of(to)),
                        expected.entrySet().iterator())
                : new OpenScan(
                        transaction.scanDescending(table, Keys.of(from), Keys.of(to)),
                        expected.descendingMap().entrySet().iterator());
    }

    private void advance(OpenScan scan, int steps) {
        for (int step = 0; step < steps; step++) {
            if (!scan.cursor().next()) {
                assertThat(scan.expected().hasNext()).isFalse();
                return;
            }
            long key = Keys.toLong(scan.cursor().key());
            if (Math.floorMod(key, clients) == client) {
                assertThat(Map.entry(key, ByteBuffer.wrap(scan.cursor().value())))
                        .isEqualTo(scan.expected().next());
            }
        }
    }
}
