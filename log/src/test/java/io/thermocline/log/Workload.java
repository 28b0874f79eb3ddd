package io.thermocline.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Random interleaved transactions, checkpoints and reopenings, beside a list of what must be replayed. */
final class Workload {
    private static final class Transaction {
        final RedoBuffer redo = new RedoBuffer();
        final List<Entry> changes = new ArrayList<>();
        long id;
    }

    /** A change. Its record's end orders it in the log, and is 0 while it is only gathered. */
    private static final class Entry {
        String line;
        long mark;
        long recordEnd;
    }

    private record Commit(long id, LogPoint end, List<Entry> changes) {}

    final Fixture fixture = new Fixture();
    RedoLog log;

    private final Random random;
    private final List<Transaction> transactions = List.of(new Transaction(), new Transaction(), new Transaction());
    private final List<Commit> commits = new ArrayList<>();
    private long lastId;
    private long acknowledged;

    Workload(long seed, long fileBytes) {
        random = new Random(seed);
        fixture.fileBytes = fileBytes;
    }

    /** Opens the log, and checks that it replays a prefix of the commits with all acknowledged ones in it. */
    void open() {
        log = null;
        log = fixture.open();
        LogPoint end = log.end();
        assertThat(end.position()).isGreaterThanOrEqualTo(acknowledged).isEqualTo(log.confirmedPosition());
        commits.removeIf(commit -> commit.end().position() > end.position());
        assertThat(end.commitNumber()).isEqualTo(commits.size());
        List<Commit> winners = commits.stream()
                .filter(commit -> commit.end().position() > fixture.checkpoint.position())
                .toList();
        assertThat(fixture.replayed)
                .isEqualTo(winners.stream()
                        .flatMap(commit -> commit.changes().stream())
                        .sorted(Comparator.comparingLong(entry -> entry.recordEnd))
                        .map(entry -> entry.line)
                        .toList());
        assertThat(winners).allMatch(commit -> commit.id() <= log.highestTransactionId());
        acknowledged = end.position();
        transactions.forEach(this::begin);
    }

    void close() {
        long end = log.endPosition();
        log.close();
        acknowledged = end;
    }

    void run(int steps) {
        for (int i = 0; i < steps; i++) {
            Transaction transaction = transactions.get(random.nextInt(transactions.size()));
            switch (random.nextInt(20)) {
                case 0, 1, 2 -> commit(transaction);
                case 3, 4 -> append(transaction, false);
                case 5, 6 -> rollBackSome(transaction);
                case 7 -> confirm(random.nextLong(log.endPosition() + 1));
                case 8 -> fixture.scheduler.step("log-writer");
                case 9 -> rarely(transaction);
                default -> change(transaction);
            }
            acknowledged = Math.max(acknowledged, log.confirmedPosition());
        }
    }

    private void rarely(Transaction transaction) {
        switch (random.nextInt(3)) {
            case 0 -> checkpoint();
            case 1 -> begin(transaction);
            default -> IntStream.range(0, random.nextInt(150)).forEach(_ -> change(transaction));
        }
    }

    private void begin(Transaction transaction) {
        transaction.redo.reset();
        transaction.changes.clear();
        transaction.id = ++lastId;
    }

    private void change(Transaction transaction) {
        RedoBuffer redo = transaction.redo;
        if (redo.isFull()) {
            append(transaction, false);
        }
        Entry entry = new Entry();
        entry.mark = redo.mark();
        List<String> line = new ArrayList<>();
        Replay model = Fixture.recorder(line);
        int store = random.nextInt() >> random.nextInt(32);
        long valueId = random.nextLong() >> random.nextInt(64);
        int number = random.nextInt(Integer.MAX_VALUE) >> random.nextInt(31);
        byte[] key = bytes(1000);
        byte[] value = bytes(4096);
        switch (random.nextInt(5)) {
            case 0 -> {
                redo.delete(store, key);
                model.delete(store, key);
            }
            case 1 -> {
                int from = value.length / 3;
                redo.part(store, key, valueId, number, value, from, value.length - from);
                model.part(store, key, valueId, number, Arrays.copyOfRange(value, from, value.length));
            }
            case 2 -> {
                redo.putLarge(store, key, valueId, number);
                model.putLarge(store, key, valueId, number);
            }
            default -> {
                redo.put(store, key, value);
                model.put(store, key, value);
            }
        }
        entry.line = line.getFirst();
        transaction.changes.add(entry);
    }

    private byte[] bytes(int most) {
        byte[] bytes = new byte[random.nextInt(4) == 0 ? most : random.nextInt(40)];
        random.nextBytes(bytes);
        return bytes;
    }

    private void rollBackSome(Transaction transaction) {
        List<Entry> changes = transaction.changes;
        if (!changes.isEmpty()) {
            int kept = random.nextInt(changes.size());
            transaction.redo.rollbackTo(changes.get(kept).mark);
            changes.subList(kept, changes.size()).clear();
        }
    }

    private void append(Transaction transaction, boolean commit) {
        long end = Fixture.append(log, transaction.redo, transaction.id, commit);
        transaction.changes.stream().filter(entry -> entry.recordEnd == 0).forEach(entry -> entry.recordEnd = end);
    }

    private void commit(Transaction transaction) {
        append(transaction, true);
        commits.add(new Commit(transaction.id, log.end(), List.copyOf(transaction.changes)));
        assertThat(log.end().commitNumber()).isEqualTo(commits.size());
        begin(transaction);
        if (random.nextBoolean()) {
            confirm(log.endPosition());
        }
    }

    private void confirm(long position) {
        log.awaitConfirmed(position);
        acknowledged = Math.max(acknowledged, position);
    }

    private void checkpoint() {
        confirm(log.endPosition());
        fixture.checkpoint = log.end();
        fixture.replayFrom = transactions.stream()
                .mapToLong(transaction -> transaction.redo.firstChunkPosition())
                .filter(position -> position >= 0)
                .reduce(log.endPosition(), Math::min);
        try (Holder _ = log.hold("checkpoint", fixture.replayFrom)) {
            log.truncate();
        }
    }
}
