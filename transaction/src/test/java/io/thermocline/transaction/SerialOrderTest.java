package io.thermocline.transaction;

import static io.thermocline.transaction.Rig.bytes;
import static io.thermocline.transaction.Rig.key;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Interleaves a few random transactions, and looks for an order in which a map gives those that committed the same answers. */
class SerialOrderTest {
    private static final int KEYS = 5;
    private static final int TRANSACTIONS = 4;

    /** One call, as it is made on a transaction and on the model. */
    private record Call(
            String name, Function<Txn, Object> real, Function<NavigableMap<Integer, String>, Object> model) {
        @Override
        public String toString() {
            return name;
        }
    }

    private record Answered(Call call, Object answer) {}

    private static final class Client {
        final List<Answered> calls = new ArrayList<>();
        Txn transaction;
    }

    @AutoClose
    private final Rig rig = new Rig();

    private final Random random = new Random(1);
    private final List<String> history = new ArrayList<>();
    private int commits;

    @Test
    void serializableTransactionsAlwaysHaveASerialOrder() {
        int rounds = Integer.getInteger("rounds", 10_000);
        for (int round = 0; round < rounds; round++) {
            assertThat(playHasSerialOrder(IsolationLevel.SERIALIZABLE))
                    .as("round %d: %s", round, history)
                    .isTrue();
        }
        assertThat(commits).isGreaterThan(rounds * TRANSACTIONS * 2 / 3);
    }

    @Test
    void repeatableReadTransactionsDoNot() {
        assertThat(IntStream.range(0, 1000).allMatch(_ -> playHasSerialOrder(IsolationLevel.REPEATABLE_READ)))
                .isFalse();
    }

    private boolean playHasSerialOrder(IsolationLevel level) {
        NavigableMap<Integer, String> start = new TreeMap<>();
        random.ints(3, 0, KEYS).forEach(key -> start.put(key, "a"));
        rig.commit(reset -> {
            IntStream.range(0, KEYS).forEach(key -> rig.delete(reset, key));
            start.forEach((key, value) -> rig.put(reset, key, value));
        });
        history.clear();
        history.add(start.toString());
        List<Client> all = Stream.generate(Client::new).limit(TRANSACTIONS).toList();
        List<Client> running = new ArrayList<>(all);
        List<Client> committed = new ArrayList<>();
        while (!running.isEmpty()) {
            Client client = running.get(random.nextInt(running.size()));
            history.add("T" + all.indexOf(client));
            if (step(client, level)) {
                committed.add(client);
            }
            running.removeIf(each -> each.transaction != null && each.transaction.hasEnded());
            if (random.nextInt(4) == 0) {
                rig.manager.purge();
            }
        }
        commits += committed.size();
        return hasSerialOrder(committed, start, rig.committedRows());
    }

    /** Returns whether the client committed. */
    private boolean step(Client client, IsolationLevel level) {
        if (client.transaction == null) {
            client.transaction = rig.impatient(level);
        }
        try {
            if (random.nextInt(5) < client.calls.size()) {
                history.add("commit");
                client.transaction.commit();
                return true;
            }
            Call call = random.nextInt(8) == 0 ? rolledBack(randomCall()) : randomCall();
            history.add(call.name());
            client.calls.add(new Answered(call, call.real().apply(client.transaction)));
            history.add("-> " + client.calls.getLast().answer());
        } catch (RefusedException e) {
            history.add(e.state().name());
            assertThat(e.state()).isIn(SqlState.LOCK_NOT_AVAILABLE, SqlState.SERIALIZATION_FAILURE);
            if (e.state() == SqlState.SERIALIZATION_FAILURE) {
                client.transaction.rollback();
            }
        }
        return false;
    }

    private Call randomCall() {
        int key = random.nextInt(KEYS);
        String value = "v" + history.size();
        Store store = rig.store;
        return switch (random.nextInt(12)) {
            case 0, 1, 2 -> new Call("get " + key, real -> rig.get(real, key), rows -> rows.get(key));
            case 3 -> scan(key, key + 1 + random.nextInt(3), random.nextBoolean(), 1 + random.nextInt(2));
            case 4 -> blind("put " + key, real -> rig.put(real, key, value), rows -> rows.put(key, value));
            case 5 ->
                blind(
                        "overwrite " + key,
                        real -> real.overwrite(store, key(key), bytes(value)),
                        rows -> rows.put(key, value));
            case 6 -> blind("erase " + key, real -> real.erase(store, key(key), false), rows -> rows.remove(key));
            case 7 -> new Call("delete " + key, real -> rig.delete(real, key), rows -> rows.remove(key) != null);
            case 8 ->
                new Call(
                        "insert " + key,
                        real -> rig.insert(real, key, value),
                        rows -> rows.putIfAbsent(key, value) == null);
            case 9 -> new Call("share " + key, real -> real.shareKey(store, key(key)), rows -> rows.containsKey(key));
            case 10 ->
                new Call(
                        "lock " + key,
                        real -> real.getForUpdate(store, key(key)) != null,
                        rows -> rows.containsKey(key));
            default -> new Call("update " + key, real -> update(real, key, value), rows -> rows.replace(key, value));
        };
    }

    private String update(Txn transaction, int key, String value) {
        try (View view = transaction.view()) {
            ValueBuffer old = new ValueBuffer();
            if (!view.read(rig.store, key(key), old)) {
                return null;
            }
            assertThat(transaction.replace(view, rig.store, key(key), bytes(value), new ValueBuffer()))
                    .isEqualTo(Outcome.DONE);
            return Rig.text(old);
        }
    }

    private Call scan(int from, int to, boolean descending, int limit) {
        return new Call(
                "scan " + List.of(from, to, descending, limit),
                real -> {
                    RangeCursor cursor = real.view().scan(rig.store, key(from), key(to), descending);
                    List<String> rows = new ArrayList<>();
                    while (rows.size() < limit && cursor.next()) {
                        rows.add(Rig.row(cursor));
                    }
                    return rows;
                },
                rows -> {
                    SortedMap<Integer, String> range = rows.subMap(from, to);
                    return listed(descending ? range.reversed() : range).stream()
                            .limit(limit)
                            .toList();
                });
    }

    private static Call blind(String name, Consumer<Txn> real, Consumer<NavigableMap<Integer, String>> model) {
        return new Call(
                name,
                transaction -> {
                    real.accept(transaction);
                    return null;
                },
                rows -> {
                    model.accept(rows);
                    return null;
                });
    }

    private static Call rolledBack(Call call) {
        return new Call(
                "try " + call,
                real -> {
                    Txn.Savepoint before = real.savepoint();
                    Object answer = call.real().apply(real);
                    real.rollbackTo(before);
                    return answer;
                },
                rows -> call.model().apply(new TreeMap<>(rows)));
    }

    private static boolean hasSerialOrder(List<Client> clients, NavigableMap<Integer, String> rows, List<String> end) {
        for (Client first : clients) {
            NavigableMap<Integer, String> after = new TreeMap<>(rows);
            if (first.calls.stream()
                            .allMatch(each -> Objects.equals(each.call().model().apply(after), each.answer()))
                    && hasSerialOrder(
                            clients.stream()
                                    .filter(other -> !other.equals(first))
                                    .toList(),
                            after,
                            end)) {
                return true;
            }
        }
        return clients.isEmpty() && listed(rows).equals(end);
    }

    private static List<String> listed(Map<Integer, String> rows) {
        return rows.entrySet().stream().map(Object::toString).toList();
    }
}
