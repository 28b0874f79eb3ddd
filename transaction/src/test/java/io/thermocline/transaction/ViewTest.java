package io.thermocline.transaction;

import static io.thermocline.transaction.Rig.assertRefused;
import static io.thermocline.transaction.Rig.bytes;
import static io.thermocline.transaction.Rig.key;
import static io.thermocline.transaction.Rig.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.io.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class ViewTest {
    private static final String LARGE = "x".repeat(9000);

    @AutoClose
    private final Rig rig = new Rig(1, 2, 3);

    private final Store store = rig.store;
    private final ValueBuffer newest = new ValueBuffer();

    private Outcome replace(Txn transaction, View view, int key, String value) {
        return transaction.replace(view, store, key(key), bytes(value), newest);
    }

    @Test
    void aViewShowsEarlierWritesOfItsTransactionAndNoLaterOnes() {
        Txn transaction = rig.begin();
        rig.put(transaction, 1, "before");
        View view = transaction.view();
        rig.put(transaction, 1, "after");
        rig.delete(transaction, 2);
        rig.put(transaction, 4, "after");
        assertThat(rig.rows(view)).containsExactly("1=before", "2=a", "3=a");
        assertThat(rig.rows(transaction.view())).containsExactly("1=after", "3=a", "4=after");
    }

    @ParameterizedTest
    @EnumSource
    void onlyReadCommittedAndTheLatestViewShowLaterCommits(IsolationLevel level) {
        Txn transaction = rig.begin(level);
        View first = transaction.view();
        Txn writer = rig.begin();
        rig.put(writer, 1, "b");
        long writerId = writer.id();
        writer.commit();
        assertThat(rig.rows(first)).startsWith("1=a");
        assertThat(first.predates(writerId)).isTrue();
        assertThat(rig.get(transaction, 1)).isEqualTo(level == IsolationLevel.READ_COMMITTED ? "b" : "a");
        assertThat(rig.rows(transaction.latest())).startsWith("1=b");
        assertThat(transaction.latest().predates(writerId)).isFalse();
    }

    @Test
    void theLevelIsFixedByTheFirstRead() {
        Txn transaction = rig.begin();
        transaction.setIsolation(IsolationLevel.SERIALIZABLE);
        rig.get(transaction, 1);
        assertRefused(SqlState.ACTIVE_TRANSACTION, () -> transaction.setIsolation(IsolationLevel.READ_COMMITTED));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 9000})
    void aWriteThatWaitedIsGivenTheNewestValueAndTheLock(int length) {
        Txn first = rig.begin();
        rig.put(first, 1, "b".repeat(length));
        Txn second = rig.begin();
        View view = second.view();
        var outcome = rig.blocked(second, () -> replace(second, view, 1, "c".repeat(length)));
        first.commit();

        assertThat(outcome.join()).isEqualTo(Outcome.CHANGED);
        assertThat(text(newest)).isEqualTo("b".repeat(length));
        assertThat(rig.blocks(other -> rig.put(other, 1, "d"))).isTrue();
        assertThat(rig.rows(view)).startsWith("1=a");
        assertThat(replace(second, second.latest(), 1, "c".repeat(length))).isEqualTo(Outcome.DONE);
        second.commit();
        assertThat(rig.committedRows()).startsWith("1=" + "c".repeat(length));
    }

    @ParameterizedTest
    @EnumSource
    void aRollbackOrAMereLockIsNoChange(IsolationLevel level) {
        Txn transaction = rig.begin(level);
        View view = transaction.view();
        rig.commit(other -> rig.lock(other, 1, RowLock.UPDATE));
        Txn failing = rig.begin();
        rig.delete(failing, 1);
        var outcome = rig.blocked(transaction, () -> replace(transaction, view, 1, "b"));
        failing.rollback();
        assertThat(outcome.join()).isEqualTo(Outcome.DONE);
    }

    @ParameterizedTest
    @EnumSource
    void whatBecameOfARowIsToldOrAboveReadCommittedIsAConflict(IsolationLevel level) {
        Txn transaction = rig.begin(level);
        View view = transaction.view();
        rig.commit(other -> {
            rig.put(other, 1, "b");
            rig.delete(other, 2);
            other.erase(store, key(3), true);
        });
        rig.commit(other -> rig.put(other, 2, "another row"));
        Map.of(1, Outcome.CHANGED, 2, Outcome.DELETED, 3, Outcome.MOVED).forEach((key, outcome) -> {
            if (level == IsolationLevel.READ_COMMITTED) {
                assertThat(replace(transaction, view, key, "c")).isEqualTo(outcome);
            } else {
                assertRefused(SqlState.SERIALIZATION_FAILURE, () -> replace(transaction, view, key, "c"));
            }
        });
        transaction.commit();
        assertThat(rig.committedRows()).containsExactly("1=b", "2=another row");
    }

    @Test
    void aStatementChangesEachRowOnce() {
        Txn transaction = rig.begin();
        View view = transaction.view();
        assertThat(rig.lock(transaction, 1, RowLock.UPDATE)).isEqualTo(Outcome.DONE);
        assertThat(replace(transaction, view, 1, "b")).isEqualTo(Outcome.DONE);
        assertThat(replace(transaction, view, 1, "c")).isEqualTo(Outcome.OWN);
        assertThat(transaction.remove(view, store, key(1), false, newest)).isEqualTo(Outcome.OWN);
        assertThat(rig.get(transaction, 1)).isEqualTo("b");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anInsertWaitsToSeeWhetherAnotherOfItsKeyCommits(boolean commits) {
        Txn first = rig.begin();
        rig.insert(first, 7, "first");
        Txn second = rig.begin(IsolationLevel.REPEATABLE_READ);
        second.view().close();
        var inserted = rig.blocked(second, () -> second.putIfAbsent(store, key(7), bytes(LARGE), newest));
        if (commits) {
            first.commit();
        } else {
            first.rollback();
        }
        assertThat(inserted.join()).isEqualTo(!commits);
        assertThat(text(newest)).isEqualTo(commits ? "first" : "");
        assertThat(rig.blocks(other -> rig.put(other, 7, "c"))).isEqualTo(!commits);
    }

    @Test
    void anInsertDoesNotWaitForARowThatIsOnlyLocked() {
        rig.lock(rig.begin(), 1, RowLock.UPDATE);
        assertThat(rig.insert(rig.impatient(IsolationLevel.READ_COMMITTED), 1, "b"))
                .isFalse();
    }

    @Test
    void aViewEndsWithItsTransactionOrWithTheChangesThatItShows() {
        Txn transaction = rig.begin();
        Txn.Savepoint start = transaction.savepoint();
        View early = transaction.view();
        rig.put(transaction, 1, "b");
        RangeCursor late = transaction.view().scan(store, null, null, false);
        transaction.rollbackTo(start);
        assertRefused(SqlState.INVALID_CURSOR_STATE, late::next);
        assertThat(rig.rows(early)).startsWith("1=a");

        transaction.commit();
        View ofTheSlotsNextUser = rig.begin().view();
        early.close();
        assertRefused(SqlState.INVALID_TRANSACTION_STATE, () -> rig.rows(early));
        assertThat(rig.rows(ofTheSlotsNextUser)).hasSize(3);
    }

    @Test
    void aSavepointThatWasRolledBackCannotLeadToACommit() {
        Txn transaction = rig.begin();
        Txn.Savepoint outer = transaction.savepoint();
        rig.put(transaction, 1, "b");
        Txn.Savepoint inner = transaction.savepoint();
        transaction.rollbackTo(outer);
        rig.put(transaction, 2, "a longer value");
        assertThatThrownBy(() -> transaction.rollbackTo(inner)).hasMessageContaining("itself rolled back");
        assertRefused(SqlState.INVALID_TRANSACTION_STATE, transaction::commit);
        assertThat(rig.committedRows()).containsExactly("1=a", "2=a", "3=a");
    }

    private record Opened(View view, List<String> rows) {}

    private record Saved(Txn.Savepoint point, Map<Integer, String> ownChanges, List<Opened> views) {}

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void viewsKeepTheirRowsThroughWritesRollbacksAndPurges(long seed) {
        Random random = new Random(seed);
        Map<Integer, String> committed = new TreeMap<>(Map.of(1, "a", 2, "a", 3, "a"));
        Map<Integer, String> own = new TreeMap<>();
        List<Opened> views = new ArrayList<>();
        Txn transaction = rig.begin();
        Saved saved = new Saved(transaction.savepoint(), Map.of(), List.of());
        for (int step = 0; step < 1500; step++) {
            int odd = 2 * random.nextInt(20) + 1;
            String value = random.nextInt(4) == 0 ? "" : step + (random.nextInt(10) == 0 ? LARGE : "y".repeat(200));
            switch (random.nextInt(12)) {
                case 0, 1, 2 -> write(transaction, odd, value, own);
                case 3, 4, 5 -> rig.commit(other -> write(other, odd + 1, value, committed));
                case 6 -> views.add(new Opened(transaction.view(), merged(committed, own)));
                case 7 -> saved = new Saved(transaction.savepoint(), Map.copyOf(own), List.copyOf(views));
                case 8 -> {
                    transaction.rollbackTo(saved.point());
                    own = new TreeMap<>(saved.ownChanges());
                    views.stream()
                            .filter(Predicate.not(saved.views()::contains))
                            .forEach(each -> each.view().close());
                    views.retainAll(saved.views());
                }
                case 9 -> transaction.getForUpdate(store, key(odd));
                default -> rig.scheduler.stepAny(random);
            }
            if (!views.isEmpty()) {
                int index = random.nextInt(views.size());
                assertThat(rig.rows(views.get(index).view()))
                        .isEqualTo(views.get(index).rows());
                if (random.nextInt(15) == 0) {
                    views.remove(index).view().close();
                }
            }
        }
        transaction.commit();
        assertThat(rig.committedRows()).isEqualTo(merged(committed, own));
    }

    /** An empty value stands for a delete. */
    private void write(Txn transaction, int key, String value, Map<Integer, String> model) {
        if (value.isEmpty()) {
            rig.delete(transaction, key);
        } else {
            rig.put(transaction, key, value);
        }
        model.put(key, value);
    }

    private static List<String> merged(Map<Integer, String> committed, Map<Integer, String> own) {
        Map<Integer, String> rows = new TreeMap<>(committed);
        rows.putAll(own);
        rows.values().removeIf(String::isEmpty);
        return rows.entrySet().stream().map(Object::toString).toList();
    }
}
