package io.thermocline.transaction;

import static io.thermocline.transaction.Rig.assertRefused;
import static io.thermocline.transaction.TableLock.ACCESS_EXCLUSIVE;
import static io.thermocline.transaction.TableLock.ACCESS_SHARE;
import static io.thermocline.transaction.TableLock.ROW_EXCLUSIVE;
import static io.thermocline.transaction.TableLock.SHARE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.SqlState;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class TableLocksTest {
    @AutoClose
    private final Rig rig = new Rig();

    private Txn holding(long table, TableLock mode) {
        Txn transaction = rig.begin();
        transaction.lockTable(table, mode, WhenLocked.FAIL);
        return transaction;
    }

    private CompletableFuture<Boolean> waiting(Txn transaction, long table, TableLock mode) {
        return rig.blocked(transaction, () -> transaction.lockTable(table, mode, WhenLocked.WAIT));
    }

    private boolean isFree(long table, TableLock mode) {
        return !rig.blocks(other -> other.lockTable(table, mode, WhenLocked.WAIT));
    }

    /** An X marks each mode that conflicts, weakest first. */
    @ParameterizedTest
    @CsvSource({
        "ACCESS_SHARE,           .......X",
        "ROW_SHARE,              ......XX",
        "ROW_EXCLUSIVE,          ....XXXX",
        "SHARE_UPDATE_EXCLUSIVE, ...XXXXX",
        "SHARE,                  ..XX.XXX",
        "SHARE_ROW_EXCLUSIVE,    ..XXXXXX",
        "EXCLUSIVE,              .XXXXXXX",
        "ACCESS_EXCLUSIVE,       XXXXXXXX"
    })
    void modesConflictAsInPostgreSqlButNeverWithinATransaction(TableLock held, String conflicts) {
        Txn holder = holding(1, held);
        assertThat(Stream.of(TableLock.values())
                        .map(mode -> isFree(1, mode) ? "." : "X")
                        .collect(joining()))
                .isEqualTo(conflicts);
        assertThat(TableLock.values()).allMatch(mode -> holder.lockTable(1, mode, WhenLocked.SKIP));
        holder.commit();
        assertThat(isFree(1, ACCESS_EXCLUSIVE)).isTrue();
    }

    @Test
    void waitingForTheHoldersKeepsNobodyOutAndOutlastsNoNewcomer() {
        Txn holder = holding(1, TableLock.ROW_EXCLUSIVE);
        holding(1, ACCESS_SHARE);
        Txn waiter = rig.begin();
        CompletableFuture<Boolean> done = rig.blocked(waiter, () -> awaitWriters(waiter));
        holding(1, TableLock.ROW_EXCLUSIVE);
        holder.commit();
        holding(1, TableLock.ROW_EXCLUSIVE);
        assertThat(done.join()).isTrue();
    }

    private static boolean awaitWriters(Txn waiter) {
        waiter.awaitHolders(1, ACCESS_EXCLUSIVE, Set.of(TableLock.ROW_EXCLUSIVE));
        return true;
    }

    @Test
    void aCycleThroughAWaitForHoldersIsFoundButNotClosedByOneWhoWillNotWait() {
        Txn holder = holding(1, TableLock.ROW_EXCLUSIVE);
        Txn waiter = holding(2, ACCESS_EXCLUSIVE);
        CompletableFuture<Boolean> done = rig.blocked(waiter, () -> awaitWriters(waiter));
        holder.setLockTimeout(Duration.ZERO);
        assertRefused(SqlState.LOCK_NOT_AVAILABLE, () -> holder.lockTable(2, ACCESS_SHARE, WhenLocked.WAIT));
        holder.setLockTimeout(TransactionSettings.FOREVER);
        assertRefused(SqlState.DEADLOCK, () -> holder.lockTable(2, ACCESS_SHARE, WhenLocked.WAIT));
        holder.rollback();
        assertThat(done.join()).isTrue();
    }

    @Test
    void objectsWithTheSameHashDoNotConflict() {
        holding(1, ACCESS_EXCLUSIVE);
        assertThat(TableLock.values()).allMatch(mode -> isFree(1L << 32, mode));
    }

    @Test
    void aLockedTableIsSkippedOrRefusedAtOnceAndNothingIsKept() {
        holding(1, ACCESS_SHARE);
        Txn other = rig.begin();
        assertThat(other.lockTable(1, ACCESS_EXCLUSIVE, WhenLocked.SKIP)).isFalse();
        assertRefused(SqlState.LOCK_NOT_AVAILABLE, () -> other.lockTable(1, ACCESS_EXCLUSIVE, WhenLocked.FAIL));
        assertThat(isFree(1, ACCESS_SHARE)).isTrue();
    }

    @Test
    void laterReadersQueueBehindAnExclusiveRequestButAHolderDoesNot() {
        Txn reader = holding(1, ACCESS_SHARE);
        Txn dropper = rig.begin();
        var exclusive = waiting(dropper, 1, ACCESS_EXCLUSIVE);
        var later = waiting(rig.begin(), 1, ACCESS_SHARE);
        assertThat(reader.lockTable(1, ROW_EXCLUSIVE, WhenLocked.SKIP)).isTrue();

        reader.commit();
        assertThat(exclusive.join()).isTrue();
        assertThat(later).isNotDone();
        dropper.commit();
        assertThat(later.join()).isTrue();
    }

    @Test
    void aRollbackToASavepointReleasesOnlyTheLaterLocks() {
        Txn holder = holding(1, ACCESS_SHARE);
        Txn.Savepoint point = holder.savepoint();
        LongStream.range(1, 100).forEach(table -> holder.lockTable(table, SHARE, WhenLocked.FAIL));
        var writer = waiting(rig.begin(), 99, ROW_EXCLUSIVE);
        holder.rollbackTo(point);
        assertThat(writer.join()).isTrue();
        assertThat(isFree(1, ROW_EXCLUSIVE)).isTrue();
        assertThat(isFree(1, ACCESS_EXCLUSIVE)).isFalse();
    }

    @Test
    void aCycleThatOnlyTheOrderOfAQueueCausesHasNoVictim() {
        Txn first = holding(1, ACCESS_SHARE);
        Txn second = holding(2, ACCESS_EXCLUSIVE);
        var dropper = waiting(rig.begin(), 1, ACCESS_EXCLUSIVE);
        var secondReads = waiting(second, 1, ACCESS_SHARE);
        var firstReads = waiting(first, 2, ACCESS_SHARE);

        assertThat(secondReads.join()).isTrue();
        second.commit();
        assertThat(firstReads.join()).isTrue();
        first.commit();
        assertThat(dropper.join()).isTrue();
    }
}
