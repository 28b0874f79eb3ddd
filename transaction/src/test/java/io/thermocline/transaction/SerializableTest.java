package io.thermocline.transaction;

import static io.thermocline.transaction.Rig.assertRefused;
import static io.thermocline.transaction.Rig.bytes;
import static io.thermocline.transaction.Rig.key;
import static io.thermocline.transaction.Rig.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.io.Sizes;
import io.thermocline.io.SqlState;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Transactions here have a lock timeout of zero, so each test also shows that nobody waits. */
@Timeout(60)
class SerializableTest {
    @AutoClose
    private final Rig rig = new Rig(1, 2, 3);

    private Txn begin() {
        return rig.impatient(IsolationLevel.SERIALIZABLE);
    }

    private static void assertCannotCommit(Txn transaction) {
        assertRefused(SqlState.SERIALIZATION_FAILURE, transaction::commit);
        assertThat(transaction.hasEnded()).isTrue();
    }

    private Txn readingAndWriting(int read, int written) {
        Txn transaction = begin();
        rig.get(transaction, read);
        rig.put(transaction, written, "b");
        return transaction;
    }

    @Test
    void ofAWriteSkewTheFirstCommitsAndTheSecondSucceedsWhenRunAgain() {
        Txn first = readingAndWriting(1, 2);
        Txn second = readingAndWriting(2, 1);
        first.commit();
        assertCannotCommit(second);
        assertThat(rig.committedRows()).containsExactly("1=a", "2=b", "3=a");
        readingAndWriting(2, 1).commit();
    }

    @Test
    void nobodyFailsOnAccountOfATransactionThatRollsBack() {
        Txn first = readingAndWriting(1, 2);
        Txn second = readingAndWriting(2, 1);
        first.rollback();
        second.commit();
        assertThat(rig.committedRows()).containsExactly("1=b", "2=a", "3=a");
    }

    @Test
    void twoWhoFindARangeEmptyCannotBothInsertIntoIt() {
        Txn first = begin();
        Txn second = begin();
        assertThat(rig.rows(first, 10, 20)).isEmpty();
        rig.insert(first, 11, "b");
        first.commit();
        assertThat(rig.rows(second, 10, 20)).isEmpty();
        rig.insert(second, 12, "b");
        assertCannotCommit(second);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReaderThatSawTheLaterOfTwoCommitsButNotTheEarlierEndsTheCycle(boolean readerIsLast) {
        Txn withdrawal = readingAndWriting(1, 2);
        readingAndWriting(1, 1).commit();
        Txn report = begin();
        assertThat(rig.rows(report, 1, 3)).containsExactly("1=b", "2=a");
        (readerIsLast ? withdrawal : report).commit();
        assertCannotCommit(readerIsLast ? report : withdrawal);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReaderThatSawNeitherCommitHarmsNobody(boolean readerIsLast) {
        Txn report = begin();
        Txn withdrawal = readingAndWriting(1, 2);
        readingAndWriting(1, 1).commit();
        assertThat(rig.rows(report, 1, 3)).containsExactly("1=a", "2=a");
        (readerIsLast ? withdrawal : report).commit();
        (readerIsLast ? report : withdrawal).commit();
    }

    @Test
    void aReaderOfEverythingNeitherBlocksWritersNorWaitsForThem() {
        Txn early = readingAndWriting(1, 1);
        Txn reader = begin();
        assertThat(rig.rows(reader.view())).containsExactly("1=a", "2=a", "3=a");
        Txn late = readingAndWriting(2, 2);
        rig.delete(late, 3);
        rig.insert(late, 4, "b");
        List.of(early, late, reader).forEach(Txn::commit);
        assertThat(rig.committedRows()).containsExactly("1=b", "2=b", "4=b");
    }

    @Test
    void transactionsOnAdjacentRangesAllCommit() {
        List<Txn> all = IntStream.range(0, 50).mapToObj(_ -> begin()).toList();
        for (int i = 0; i < all.size(); i++) {
            int from = 10 * (i + 1);
            assertThat(rig.rows(all.get(i), from, from + 10)).isEmpty();
            rig.insert(all.get(i), from, "b");
            rig.insert(all.get(i), from + 9, "b");
        }
        all.forEach(Txn::commit);
        assertThat(rig.committedRows()).hasSize(103);
    }

    @ParameterizedTest
    @CsvSource({
        "false, 0, true",
        "false, 1, true",
        "false, 2, false",
        "true, 4, true",
        "true, 3, true",
        "true, 2, false"
    })
    void aScanThatStopsEarlyHasReadOnlyUpToItsLastRow(boolean descending, int written, boolean conflicts) {
        Txn scanner = begin();
        assertThat(scanner.view().scan(rig.store, null, key(50), descending).next())
                .isTrue();
        rig.put(scanner, 99, "b");
        readingAndWriting(99, written).commit();
        assertThat(refusalOf(scanner::commit)).isEqualTo(conflicts ? SqlState.SERIALIZATION_FAILURE : null);
    }

    @Test
    void aDuplicateKeyIsAConflictOnlyForOneWhoHadFoundItFree() {
        Txn checked = begin();
        Txn unchecked = begin();
        assertThat(rig.get(checked, 7)).isNull();
        readingAndWriting(1, 7).commit();
        assertRefused(SqlState.SERIALIZATION_FAILURE, () -> rig.insert(checked, 7, "c"));
        assertCannotCommit(checked);
        assertThat(rig.insert(unchecked, 7, "c")).isFalse();
        unchecked.commit();
    }

    @Test
    void anInsertThatWasRolledBackHasStillFoundItsKeyFree() {
        Txn tried = begin();
        Txn.Savepoint start = tried.savepoint();
        assertThat(rig.insert(tried, 7, "b")).isTrue();
        tried.rollbackTo(start);
        readingAndWriting(1, 7).commit();
        rig.put(tried, 1, "7 was free");
        assertCannotCommit(tried);
    }

    @Test
    void aBlindDeleteOfARowThatAnotherHasDeletedComesAfterThatOne() {
        Txn eraser = begin();
        rig.get(eraser, 1);
        Txn other = begin();
        rig.put(other, 1, "b");
        rig.insert(other, 7, "b");
        other.commit();
        rig.commit(deleter -> rig.delete(deleter, 7));
        eraser.erase(rig.store, key(7), false);
        assertCannotCommit(eraser);
    }

    @Test
    void aReadThroughAnIndexStillCountsWhenTheIndexHasBeenDropped() {
        Store index = rig.newStore();
        Txn late = begin();
        rig.get(late, 1);
        Txn early = begin();
        assertThat(early.get(index, key(7))).isNull();
        rig.put(early, 1, "found no row by the index");
        early.commit();
        rig.commit(dropper -> dropper.dropStore(index));
        rig.scheduler.settle();
        rig.insert(late, 7, "would have been in the index");
        assertCannotCommit(late);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDropThatOldSnapshotsHoldOffCountsTooUnlessItWasRolledBack(boolean dropped) {
        Store old = rig.newStore();
        Txn reader = begin();
        assertThat(reader.get(old, key(7))).isNull();
        Txn dropper = rig.begin();
        dropper.dropStore(old);
        if (dropped) {
            dropper.commit();
        } else {
            dropper.rollback();
        }
        readingAndWriting(1, 2).commit();
        rig.put(reader, 1, "b");
        assertThat(Rig.refusalOf(reader::commit)).isEqualTo(dropped ? SqlState.SERIALIZATION_FAILURE : null);
    }

    @Test
    void aHugeTransactionKeepsItsTrailSmallAndItsConflictsAndSparesOtherRanges() {
        Txn huge = begin();
        Txn skewed = readingAndWriting(50_000, 50_001);
        Txn elsewhere = readingAndWriting(1_000_000, 1_000_001);
        for (int key = 100; key < 100_000; key += 2) {
            rig.get(huge, key + 1);
            huge.overwrite(rig.store, key(key), bytes("b"));
            assertThat(huge.trail.reads.bytes() + huge.trail.writes.bytes()).isLessThan(Sizes.MIB + 1000);
        }
        huge.commit();
        assertCannotCommit(skewed);
        elsewhere.commit();
    }

    @Test
    void longTransactionsKeepTheHistorySmallAndLoseNoConflict() {
        Txn skewed = readingAndWriting(1, 2);
        Txn elsewhere = readingAndWriting(3, 3);
        Txn reader = begin();
        // So that the commit that matters is merged into another.
        readingAndWriting(50, 50).commit();
        readingAndWriting(2, 1).commit();
        Random random = new Random(1);
        long mostBytes = 0;
        for (int i = 0; i < 30_000; i++) {
            readingAndWriting(100 + random.nextInt(1 << 30), 100 + i).commit();
            mostBytes = Math.max(mostBytes, rig.manager.certifier.bytes());
        }
        assertThat(mostBytes).isBetween(Certifier.MAX_BYTES - 1000, Certifier.MAX_BYTES);

        assertCannotCommit(skewed);
        elsewhere.commit();
        assertThat(rig.rows(reader.view())).containsExactly("1=a", "2=a", "3=a");
        reader.commit();
        rig.scheduler.settle();
        assertThat(rig.manager.certifier.bytes()).isZero();
    }

    @Test
    void threadsThatEachCheckALimitBeforeTheyInsertNeverPassIt() {
        AtomicInteger conflicts = new AtomicInteger();
        rig.inParallel(4, random -> {
            for (int round = 0; round < 1500; round++) {
                Txn transaction = rig.begin(IsolationLevel.SERIALIZABLE);
                SqlState refusal = refusalOf(() -> {
                    List<String> rows = rig.rows(transaction, 0, 100);
                    assertThat(rows).hasSizeBetween(2, 3);
                    Rig.letOthersRun();
                    if (rows.size() == 2) {
                        rig.put(transaction, random.nextInt(100), "b");
                    } else {
                        String row = rows.get(random.nextInt(3));
                        rig.delete(transaction, Integer.parseInt(row.substring(0, row.indexOf('='))));
                    }
                    transaction.commit();
                });
                transaction.rollback();
                assertThat(refusal).isIn(null, SqlState.SERIALIZATION_FAILURE);
                conflicts.addAndGet(refusal == null ? 0 : 1);
            }
        });
        assertThat(conflicts.get()).isPositive();
    }
}
