package io.thermocline.transaction;

import static io.thermocline.transaction.Rig.assertRefused;
import static io.thermocline.transaction.Rig.key;
import static io.thermocline.transaction.Rig.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.RefusedException;
import io.thermocline.io.SqlState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class LockWaitsTest {
    /** The ways in which one transaction can keep another from a numbered row or table. */
    enum Wait {
        WRITER_FOR_WRITER,
        WRITER_FOR_SHARER,
        SHARER_FOR_WRITER,
        DELETER_FOR_KEY_SHARER,
        KEY_SHARER_FOR_DELETER,
        INSERTER_FOR_DELETER,
        STRONG_FOR_WEAK_TABLE_LOCK,
        WEAK_FOR_STRONG_TABLE_LOCK
    }

    @AutoClose
    private final Rig rig = new Rig(IntStream.range(0, 8).toArray());

    private void hold(Txn transaction, Wait wait, int number) {
        switch (wait) {
            case WRITER_FOR_WRITER, SHARER_FOR_WRITER -> rig.put(transaction, number, "b");
            case WRITER_FOR_SHARER -> rig.lock(transaction, number, RowLock.SHARE);
            case DELETER_FOR_KEY_SHARER -> transaction.shareKey(rig.store, key(number));
            case KEY_SHARER_FOR_DELETER, INSERTER_FOR_DELETER -> rig.delete(transaction, number);
            case STRONG_FOR_WEAK_TABLE_LOCK -> transaction.lockTable(number, TableLock.ROW_EXCLUSIVE, WhenLocked.WAIT);
            case WEAK_FOR_STRONG_TABLE_LOCK -> transaction.lockTable(number, TableLock.SHARE, WhenLocked.WAIT);
        }
    }

    private Object request(Txn transaction, Wait wait, int number) {
        return switch (wait) {
            case WRITER_FOR_WRITER, WRITER_FOR_SHARER -> rig.lock(transaction, number, RowLock.UPDATE);
            case SHARER_FOR_WRITER -> rig.lock(transaction, number, RowLock.SHARE);
            case DELETER_FOR_KEY_SHARER -> rig.delete(transaction, number);
            case KEY_SHARER_FOR_DELETER -> transaction.shareKey(rig.store, key(number));
            case INSERTER_FOR_DELETER -> rig.insert(transaction, number, "x".repeat(9000));
            case STRONG_FOR_WEAK_TABLE_LOCK -> transaction.lockTable(number, TableLock.SHARE, WhenLocked.WAIT);
            case WEAK_FOR_STRONG_TABLE_LOCK -> transaction.lockTable(number, TableLock.ROW_EXCLUSIVE, WhenLocked.WAIT);
        };
    }

    /** Runs a transaction's last request and rolls it back. Gives the refusal, if there was one. */
    private Supplier<SqlState> finishing(Txn transaction, Runnable request) {
        return () -> {
            SqlState refusal = refusalOf(request);
            transaction.rollback();
            return refusal;
        };
    }

    private void assertGivingUpKeepsNothing(Wait wait, SqlState expected, Consumer<Txn> arrange) {
        Txn holder = rig.begin();
        hold(holder, wait, 1);
        Txn waiter = rig.begin();
        rig.put(waiter, 2, "kept");
        arrange.accept(waiter);
        assertRefused(expected, () -> request(waiter, wait, 1));
        assertThat(Thread.interrupted()).isEqualTo(expected == SqlState.CANCELED && waiter.poll == null);

        holder.rollback();
        assertThat(rig.blocks(other -> {
                    other.lockTable(1, TableLock.ACCESS_EXCLUSIVE, WhenLocked.WAIT);
                    rig.delete(other, 1);
                }))
                .isFalse();
        waiter.commit();
        assertThat(rig.committedRows()).contains("1=a", "2=kept");
    }

    @ParameterizedTest
    @EnumSource
    void aTimeoutEndsTheWaitAndTheTransactionGoesOn(Wait wait) {
        assertGivingUpKeepsNothing(wait, SqlState.LOCK_NOT_AVAILABLE, waiter -> {
            waiter.setLockTimeout(Duration.ofMillis(15));
            waiter.whileWaiting(() -> {});
        });
    }

    @ParameterizedTest
    @EnumSource
    void aCancellationEndsTheWaitAndTheTransactionGoesOn(Wait wait) {
        assertGivingUpKeepsNothing(
                wait,
                SqlState.CANCELED,
                waiter -> waiter.whileWaiting(() -> {
                    throw new RefusedException(SqlState.CANCELED, "canceled");
                }));
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptEndsTheWaitAndStaysPending(Wait wait) {
        assertGivingUpKeepsNothing(
                wait, SqlState.CANCELED, _ -> Thread.currentThread().interrupt());
    }

    @ParameterizedTest
    @EnumSource
    void closingEndsTheWait(Wait wait) {
        hold(rig.begin(), wait, 1);
        Txn waiter = rig.begin();
        var result = rig.blocked(waiter, () -> request(waiter, wait, 1));
        rig.manager.cancelLockWaits();
        assertRefused(SqlState.CLOSED, result::join);
    }

    @ParameterizedTest
    @EnumSource
    void aWaiterThatDoesNotPollIsWokenByARollbackToASavepoint(Wait wait) {
        Txn holder = rig.begin();
        Txn.Savepoint start = holder.savepoint();
        hold(holder, wait, 1);
        Txn waiter = rig.begin();
        var result = rig.start(finishing(waiter, () -> request(waiter, wait, 1)));
        while (rig.manager.counters().lockWaiters() == 0) {
            assertThat(result).isNotDone();
            Thread.onSpinWait();
        }
        holder.rollbackTo(start);
        assertThat(result.join()).isNull();
    }

    @Test
    void thoseBehindAWaiterThatGivesUpGoOn() {
        rig.begin().lockTable(1, TableLock.ACCESS_SHARE, WhenLocked.WAIT);
        Txn dropper = rig.begin();
        Txn reader = rig.begin();
        List<CompletableFuture<Boolean>> behind = new ArrayList<>();
        dropper.whileWaiting(() -> {
            behind.add(rig.blocked(reader, () -> reader.lockTable(1, TableLock.ACCESS_SHARE, WhenLocked.WAIT)));
            throw new RefusedException(SqlState.CANCELED, "canceled");
        });
        assertRefused(SqlState.CANCELED, () -> dropper.lockTable(1, TableLock.ACCESS_EXCLUSIVE, WhenLocked.WAIT));
        assertThat(behind.getFirst().join()).isTrue();
    }

    @Test
    void aRingOfAnyKindsOfWaitHasExactlyOneVictim() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            List<Wait> ring = random.ints(2 + random.nextInt(5), 0, Wait.values().length)
                    .mapToObj(index -> Wait.values()[index])
                    .toList();
            List<Txn> members = ring.stream().map(_ -> rig.begin()).toList();
            IntStream.range(0, ring.size()).forEach(i -> hold(members.get(i), ring.get(i), i));
            List<CompletableFuture<SqlState>> ends = new ArrayList<>();
            for (int i = 0; i < ring.size(); i++) {
                Txn member = members.get(i);
                int next = (i + 1) % ring.size();
                ends.add(rig.start(finishing(member, () -> request(member, ring.get(next), next))));
            }
            assertThat(ends.stream().map(CompletableFuture::join).filter(Objects::nonNull))
                    .as("%s", ring)
                    .containsExactly(SqlState.DEADLOCK);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"WRITER_FOR_SHARER", "DELETER_FOR_KEY_SHARER", "STRONG_FOR_WEAK_TABLE_LOCK"})
    void ofTwoSharersWhoBothWantMoreTheLaterIsTheVictim(Wait wait) {
        Txn first = rig.begin();
        Txn second = rig.begin();
        hold(first, wait, 1);
        hold(second, wait, 1);
        var survivor = rig.blocked(first, finishing(first, () -> request(first, wait, 1)));
        assertThat(finishing(second, () -> request(second, wait, 1)).get()).isEqualTo(SqlState.DEADLOCK);
        assertThat(survivor.join()).isNull();
    }

    @Test
    void aWaitThatClosesTwoCyclesHasOneVictim() {
        Txn hub = rig.begin();
        hold(hub, Wait.WRITER_FOR_WRITER, 1);
        hold(hub, Wait.WEAK_FOR_STRONG_TABLE_LOCK, 1);
        var others = Stream.of(Wait.WRITER_FOR_WRITER, Wait.WEAK_FOR_STRONG_TABLE_LOCK)
                .map(wait -> {
                    Txn other = rig.begin();
                    hold(other, Wait.WRITER_FOR_SHARER, 2);
                    return rig.blocked(other, finishing(other, () -> request(other, wait, 1)));
                })
                .toList();
        assertThat(finishing(hub, () -> rig.put(hub, 2, "b")).get()).isEqualTo(SqlState.DEADLOCK);
        assertThat(others).allMatch(other -> other.join() == null);
    }

    /** There is no timeout and no polling, so a missed cycle or a lost wake-up would hang. */
    @Test
    void randomRequestsAllEndAndConflictingLocksAreNeverHeldTogether() {
        Map<Txn, Set<Claim>> held = new HashMap<>();
        AtomicInteger victims = new AtomicInteger();
        rig.inParallel(6, random -> {
            for (int round = 0; round < Integer.getInteger("rounds", 400); round++) {
                Txn transaction = rig.begin();
                SqlState refusal = refusalOf(() -> claimSome(transaction, random, held));
                assertThat(refusal).isIn(null, SqlState.DEADLOCK);
                victims.addAndGet(refusal == null ? 0 : 1);
                synchronized (held) {
                    held.remove(transaction);
                }
                if (refusal == null) {
                    transaction.commit();
                }
                transaction.rollback();
            }
        });
        assertThat(victims.get()).isPositive();
    }

    /** A lock on a table or, with a negative number, on a row; there in the table mode that conflicts alike. */
    private record Claim(int object, TableLock mode) {
        boolean conflictsWith(Claim other) {
            return object == other.object && mode.conflictsWith(other.mode.bit());
        }
    }

    private void claimSome(Txn transaction, Random random, Map<Txn, Set<Claim>> held) {
        for (int step = 0; step < 4; step++) {
            Txn.Savepoint before = transaction.savepoint();
            Claim claim = claim(transaction, random);
            Rig.letOthersRun();
            boolean keep = random.nextInt(4) > 0;
            synchronized (held) {
                held.forEach((other, claims) -> assertThat(
                                other.equals(transaction) || claims.stream().noneMatch(claim::conflictsWith))
                        .as("%s beside %s", claim, claims)
                        .isTrue());
                if (keep) {
                    held.computeIfAbsent(transaction, _ -> new HashSet<>()).add(claim);
                }
            }
            if (!keep) {
                transaction.rollbackTo(before);
            }
        }
    }

    private Claim claim(Txn transaction, Random random) {
        int number = 1 + random.nextInt(3);
        return switch (random.nextInt(6)) {
            case 0 -> {
                assertThat(transaction.shareKey(rig.store, key(number))).isTrue();
                yield new Claim(-number, TableLock.ACCESS_SHARE);
            }
            case 1 -> lockRow(transaction, number, RowLock.SHARE, TableLock.ROW_SHARE);
            case 2 -> lockRow(transaction, number, RowLock.UPDATE, TableLock.EXCLUSIVE);
            case 3 -> {
                rig.delete(transaction, number);
                rig.put(transaction, number, "b");
                yield new Claim(-number, TableLock.ACCESS_EXCLUSIVE);
            }
            default -> {
                TableLock mode = TableLock.values()[random.nextInt(TableLock.values().length)];
                transaction.lockTable(number, mode, WhenLocked.WAIT);
                yield new Claim(number, mode);
            }
        };
    }

    private Claim lockRow(Txn transaction, int key, RowLock mode, TableLock alike) {
        Outcome outcome;
        do {
            outcome = rig.lock(transaction, key, mode);
        } while (outcome == Outcome.DELETED);
        return new Claim(-key, alike);
    }
}
