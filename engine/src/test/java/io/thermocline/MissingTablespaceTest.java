package io.thermocline;

import static io.thermocline.Rows.assertFails;
import static io.thermocline.Site.A;
import static io.thermocline.Site.B;
import static io.thermocline.Site.C;
import static io.thermocline.Site.NO_CANCEL;
import static io.thermocline.Site.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.catalog.TablespaceState;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Txn;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.NavigableMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MissingTablespaceTest {
    /** Leaves committed changes in the log, and uncommitted ones in the checkpoint. Returns the committed rows. */
    static NavigableMap<Long, ByteBuffer> crashAndLoseDirectory(Site site) {
        site.database.createTable("other").put(Keys.of(1), Rows.text("elsewhere"));
        Transaction loser = site.database.begin();
        site.put(loser, 0, 20, 1);
        site.put(loser, 1000, 1010, 1);
        loser.delete(site.t(), Keys.of(25));
        Transaction winner = site.database.begin();
        site.put(winner, 50, 60, 2);
        site.database.checkpoint();
        winner.commit();
        site.put(55, 110, 3);
        site.t().delete(Keys.of(57));
        site.database.createTable("late", "s").put(Keys.of(1), Rows.text("in the log"));
        var rows = site.rows();
        site.crash(1);
        site.machine.disk.moveDirectory(A, B);
        return rows;
    }

    @ParameterizedTest
    @CsvSource({"TIERED,true", "DISK,false", "MEMORY,true", "TIERED,false"})
    void itsChangesAreKeptUntilItIsBack(StoreKind kind, boolean whileRunning) {
        try (Site site = new Site().with(kind, 100)) {
            var rows = crashAndLoseDirectory(site);
            site.open();
            assertThat(site.s().state()).isEqualTo(TablespaceState.OFFLINE);
            assertFails("55000", "/mnt/a is missing", site::rows);
            for (int round = 0; round < 3; round++) {
                for (int key = 0; key < 200; key++) {
                    site.database.table("other").put(Keys.of(key), Rows.value(key, 1500));
                }
                site.machine.scheduler.settle();
                site.database.checkpoint();
                site.crash(round);
                site.open();
            }
            assertThat(site.database.statistics().logFileBytes()).isLessThan(600_000);
            assertThat(site.machine.disk.exists(A)).isFalse();

            site.machine.disk.moveDirectory(B, A);
            if (whileRunning) {
                site.admin().bringOnline(site.s(), NO_CANCEL);
            } else {
                site.reopen();
            }
            assertThat(site.s().problem()).isNull();
            assertThat(site.rows()).isEqualTo(rows);
            assertThat(site.database.table("late").get(Keys.of(1))).isEqualTo(Rows.text("in the log"));

            // The log's changes are now newer than those which the last checkpoint still keeps waiting.
            site.put(50, 70, 4);
            rows = site.rows();
            site.crash(9);
            site.open();
            assertThat(site.rows()).isEqualTo(rows);
            assertNothingLeaked(site);
        }
    }

    /** Without its rows, the tablespace is down to the roots of a few trees. */
    static void assertNothingLeaked(Site site) {
        site.rows().keySet().forEach(key -> site.t().delete(Keys.of(key)));
        site.machine.scheduler.settle();
        assertThat(site.s().usedBytes()).isLessThanOrEqualTo(4 * 4096);
        assertThat(site.backlogPages()).isLessThanOrEqualTo(1);
    }

    @Test
    void tooMuchToKeepRefusesTheOpeningAndLosesNothing() {
        try (Site site = new Site().with(StoreKind.DISK, 100)) {
            var rows = crashAndLoseDirectory(site);
            site.machine.options = site.machine.options.withUndoLimit(16 << 10);
            assertFails("54000", "put its directory back", site::open);

            site.machine.disk.moveDirectory(B, A);
            site.open();
            assertThat(site.rows()).isEqualTo(rows);
        }
    }

    @Test
    void aDiscardedTablespaceCanOnlyBeDropped() {
        try (Site site = new Site().with(StoreKind.MEMORY, 100)) {
            assertRefused("55000", "take it OFFLINE", () -> site.admin().discard(site.s(), NO_CANCEL));
            crashAndLoseDirectory(site);
            site.open();
            assertRefused("55000", "offline", () -> site.drop(true));
            site.admin().discard(site.s(), NO_CANCEL);
            assertThat(site.backlogPages()).isLessThanOrEqualTo(1);
            site.machine.disk.moveDirectory(B, A);
            site.reopen();

            assertThat(site.s().state()).isEqualTo(TablespaceState.DISCARDED);
            assertFails("55000", "discarded", site::rows);
            assertRefused("55000", "discarded", () -> site.admin().bringOnline(site.s(), NO_CANCEL));
            site.drop(true);
            site.reopen();
            assertThat(site.database.tables()).extracting(Table::name).containsExactly("other");
            assertThat(site.files(A)).isEmpty();
            assertThat(site.database.engine.storage().transactions().state().stores())
                    .hasSize(2);
        }
    }

    @Test
    void aStoreOfADiscardedTablespaceIsDroppedWithoutItsFiles() {
        try (Site site = new Site()) {
            site.create("s", A);
            Txn creator = site.begin();
            Store store = creator.createStore(site.s().space(), StoreKind.TIERED);
            creator.put(store, Keys.of(1), Rows.value(1, 90_000));
            creator.commit();
            site.admin().takeOffline(site.s(), NO_CANCEL);
            site.machine.disk.moveDirectory(A, B);
            site.admin().discard(site.s(), NO_CANCEL);

            Txn dropper = site.begin();
            site.s().enterToDrop(dropper);
            dropper.dropStore(store);
            dropper.commit();
            site.machine.scheduler.settle();
            assertThat(site.s().usedBytes()).isZero();
            site.drop(false);
            assertThat(site.has("s")).isFalse();
        }
    }

    @Test
    void anEmptyMountPointOrALostStandardDirectoryCountsAsMissing() {
        try (Site site = new Site().with(StoreKind.DISK, 10)) {
            site.database.createTablespace("standard", TablespaceKind.MEMORY);
            site.database.createTable("u", "standard").put(Keys.of(1), Rows.text("x"));
            site.database.close();
            site.machine.disk.moveDirectory(A, B);
            site.machine.disk.createDirectories(A);
            site.machine.disk.moveDirectory(Path.of("/db/pages/3"), C);
            site.open();

            assertFails("55000", "thermocline.tablespace is missing", site::rows);
            assertFails(
                    "55000",
                    "/db/pages/3 is missing",
                    () -> site.database.table("u").get(Keys.of(1)));
            assertThat(site.files(A)).isEmpty();
        }
    }
}
