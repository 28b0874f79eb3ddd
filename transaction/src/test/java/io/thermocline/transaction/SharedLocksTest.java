package io.thermocline.transaction;

import static io.thermocline.transaction.Rig.assertRefused;
import static io.thermocline.transaction.Rig.key;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import io.thermocline.swizzling.Gate;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class SharedLocksTest {
    @AutoClose
    private final Rig rig = new Rig(1, 2, 3);

    private final Store store = rig.store;

    private void act(Txn transaction, String action) {
        switch (action) {
            case "read" -> rig.get(transaction, 1);
            case "put" -> rig.put(transaction, 1, "b");
            case "delete" -> rig.delete(transaction, 1);
            default -> rig.lock(transaction, 1, RowLock.valueOf(action));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "read,      ''",
        "KEY_SHARE, delete",
        "SHARE,     UPDATE put delete",
        "UPDATE,    SHARE UPDATE put delete",
        "put,       SHARE UPDATE put delete",
        "delete,    KEY_SHARE SHARE UPDATE put delete"
    })
    void eachHoldOnARowStopsExactlyThese(String held, String stopped) {
        act(rig.begin(), held);
        assertThat(Stream.of("read", "KEY_SHARE", "SHARE", "UPDATE", "put", "delete")
                        .filter(action -> rig.blocks(other -> act(other, action)))
                        .collect(joining(" ")))
                .isEqualTo(stopped);
        assertThat(rig.blocks(other -> rig.delete(other, 2))).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"SHARE, UPDATE", "put, UPDATE", "put, SHARE", "delete, KEY_SHARE"})
    void aLockedRowIsSkippedOrRefusedAtOnceAndNothingIsKept(String held, RowLock wanted) {
        Txn holder = rig.begin();
        act(holder, held);
        Txn other = rig.begin();
        assertThat(rig.lock(other, 1, wanted, WhenLocked.SKIP)).isEqualTo(Outcome.SKIPPED);
        assertRefused(SqlState.LOCK_NOT_AVAILABLE, () -> rig.lock(other, 1, wanted, WhenLocked.FAIL));
        assertThat(rig.lock(other, 2, wanted, WhenLocked.FAIL)).isEqualTo(Outcome.DONE);
        holder.rollback();
        assertThat(rig.blocks(third -> rig.delete(third, 1))).isFalse();
    }

    @Test
    void aWriterWaitsForTheLastSharerWhoMayStillWriteTheRow() {
        Txn first = rig.begin();
        Txn last = rig.begin();
        rig.lock(first, 1, RowLock.SHARE);
        rig.lock(last, 1, RowLock.SHARE);
        Txn writer = rig.begin();
        var value = rig.blocked(writer, () -> writer.getForUpdate(store, key(1)));
        first.commit();
        rig.put(last, 1, "last");
        last.commit();
        assertThat(value.join()).asString(UTF_8).isEqualTo("last");
    }

    @Test
    void aWriterThatMissedASharerTakesItsVersionBack() {
        Txn writer = rig.impatient(IsolationLevel.READ_COMMITTED);
        Txn sharer = rig.begin();
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        // The shut gate holds the writer between its first look for sharers and its change.
        rig.manager.gate.shut();
        var deleted = rig.start(() -> thread.complete(Thread.currentThread()) && rig.delete(writer, 1));
        while (Stream.of(thread.join().getStackTrace())
                .noneMatch(frame -> frame.getClassName().equals(Gate.class.getName()))) {
            assertThat(deleted).isNotDone();
        }
        boolean shared = sharer.shareKey(store, key(1));
        rig.manager.gate.open();

        assertThat(shared).isTrue();
        assertRefused(SqlState.LOCK_NOT_AVAILABLE, deleted::join);
        writer.commit();
        assertThat(rig.committedRows()).startsWith("1=a");
    }

    @Test
    void aSharerThatWaitedIsGivenTheNewestValueAndTheLock() {
        Txn writer = rig.begin();
        rig.put(writer, 1, "b");
        Txn sharer = rig.begin();
        ValueBuffer newest = new ValueBuffer();
        var outcome = rig.blocked(
                sharer, () -> sharer.lock(sharer.view(), store, key(1), RowLock.SHARE, WhenLocked.WAIT, newest));
        writer.commit();
        assertThat(outcome.join()).isEqualTo(Outcome.CHANGED);
        assertThat(Rig.text(newest)).isEqualTo("b");
        assertThat(rig.blocks(other -> rig.put(other, 1, "c"))).isTrue();
    }

    @Test
    void aRollbackToASavepointReleasesOnlyTheLaterLocks() {
        Txn sharer = rig.begin();
        sharer.shareKey(store, key(1));
        Txn.Savepoint point = sharer.savepoint();
        sharer.shareKey(store, key(1));
        sharer.shareKey(store, key(2));
        Txn deleter = rig.begin();
        var deleted = rig.blocked(deleter, () -> rig.delete(deleter, 2));
        sharer.rollbackTo(point);
        assertThat(deleted.join()).isTrue();
        assertThat(rig.blocks(other -> rig.delete(other, 1))).isTrue();
    }

    @Test
    void aKeyIsNotSharedWhileItsRowMayYetBeDeleted() {
        Txn writer = rig.begin();
        rig.delete(writer, 1);
        Txn.Savepoint deleted = writer.savepoint();
        rig.put(writer, 1, "again");
        Txn sharer = rig.begin();
        var shared = rig.blocked(sharer, () -> sharer.shareKey(store, key(1)));
        writer.rollbackTo(deleted);
        writer.commit();
        assertThat(shared.join()).isFalse();
    }

    @Test
    void aKeyThatIsNotCommittedYetIsMissingToOthersAtOnce() {
        Txn inserter = rig.begin();
        rig.put(inserter, 7, "new");
        assertThat(inserter.shareKey(store, key(7))).isTrue();
        assertThat(rig.impatient(IsolationLevel.READ_COMMITTED).shareKey(store, key(7)))
                .isFalse();
    }

    @Test
    void withOneSnapshotASharedKeyMustBeInItAndStillBeThere() {
        Txn sharer = rig.impatient(IsolationLevel.REPEATABLE_READ);
        rig.commit(other -> {
            rig.put(other, 1, "b");
            rig.delete(other, 2);
            rig.put(other, 7, "new");
        });
        assertThat(sharer.shareKey(store, key(1))).isTrue();
        assertThat(sharer.shareKey(store, key(7))).isFalse();
        assertRefused(SqlState.SERIALIZATION_FAILURE, () -> sharer.shareKey(store, key(2)));
        assertRefused(SqlState.SERIALIZATION_FAILURE, () -> rig.lock(sharer, 1, RowLock.SHARE));
    }

    @Test
    void keysPastTheLimitAreLockedAsOneRangeThatTakesNoMoreHeap() {
        int end = 100 + 4 * SharedLocks.MAX_KEYS_PER_STORE;
        rig.commit(loader -> IntStream.rangeClosed(100, end).forEach(key -> rig.put(loader, key, "a")));
        Txn sharer = rig.begin();
        Txn.Savepoint start = sharer.savepoint();
        IntStream.range(50, end / 2).forEach(half -> sharer.shareKey(store, key(2 * half)));

        assertThat(sharer.slot.shares.count()).isEqualTo(SharedLocks.MAX_KEYS_PER_STORE + 1);
        assertThat(IntStream.of(3, 100, 101, end - 3, end - 2, end)
                        .filter(key -> rig.blocks(other -> rig.delete(other, key))))
                .containsExactly(100, end - 3, end - 2);
        assertThat(sharer.shareKey(store, key(end + 1))).isFalse();
        assertThat(rig.blocks(other -> rig.delete(other, end))).isFalse();

        sharer.rollbackTo(start);
        assertThat(store.keySharers).isEmpty();
        assertThat(sharer.slot.shares.bytes()).isZero();
    }

    @Test
    void longKeysReachTheLimitSooner() {
        List<byte[]> keys = IntStream.range(0, 3000)
                .mapToObj(key -> Arrays.copyOf(key(key), 1000))
                .toList();
        rig.commit(loader -> keys.forEach(key -> loader.put(store, key, new byte[0])));
        Txn sharer = rig.begin();
        keys.forEach(key -> sharer.shareKey(store, key));
        assertThat(sharer.slot.shares.bytes()).isLessThan(2 * Sizes.MIB + 2000);
        assertThat(keys).allMatch(key -> rig.blocks(other -> other.delete(store, key)));
    }

    @Test
    void childrenOfTheTransactionsOwnRowsNeedNoSharedLocks() {
        Txn loader = rig.begin();
        rig.put(loader, 7, "parent");
        assertThat(loader.shareKey(store, key(7))).isTrue();
        assertThat(loader.slot.shares.count()).isZero();
    }

    @Test
    void noParentIsDeletedWhileItsKeyIsShared() {
        AtomicInteger shared = new AtomicInteger();
        AtomicInteger deleted = new AtomicInteger();
        rig.inParallel(4, random -> {
            for (int round = 0; round < 3000; round++) {
                Txn transaction = rig.begin();
                switch (random.nextInt(3)) {
                    case 0 -> rig.put(transaction, 1, "b");
                    case 1 -> deleted.addAndGet(rig.delete(transaction, 1) ? 1 : 0);
                    default -> {
                        if (transaction.shareKey(store, key(1))) {
                            shared.incrementAndGet();
                            Rig.letOthersRun();
                            assertThat(rig.get(transaction, 1)).isNotNull();
                        }
                    }
                }
                transaction.commit();
            }
        });
        assertThat(List.of(shared.get(), deleted.get())).doesNotContain(0);
    }

    @Test
    void workersThatSkipLockedRowsTakeEachJobOnce() {
        rig.commit(loader -> IntStream.range(0, 400).forEach(key -> rig.put(loader, key, "job")));
        Queue<Integer> done = new ConcurrentLinkedQueue<>();
        rig.inParallel(4, _ -> {
            for (int job = 0; job < 400; job++) {
                Txn worker = rig.impatient(IsolationLevel.READ_COMMITTED);
                if (rig.lock(worker, job, RowLock.UPDATE, WhenLocked.SKIP) == Outcome.DONE) {
                    done.add(job);
                    Rig.letOthersRun();
                    rig.delete(worker, job);
                }
                worker.commit();
            }
        });
        assertThat(done).hasSize(400).doesNotHaveDuplicates();
    }
}
