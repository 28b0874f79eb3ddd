package io.thermocline;

import static io.thermocline.Rows.assertFails;
import static io.thermocline.Site.A;
import static io.thermocline.Site.B;
import static io.thermocline.Site.NO_CANCEL;
import static io.thermocline.Site.assertRefused;
import static io.thermocline.Site.cancelAt;
import static io.thermocline.catalog.TablespaceDefinition.UNLIMITED;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.buffer.Residency;
import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceState;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Txn;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TablespaceAdminTest {
    private final Site site = new Site();

    @AfterEach
    void close() {
        site.close();
    }

    @Test
    void theMaximumSizeCanBeLoweredAndLifted() {
        site.with(StoreKind.DISK, 100);
        site.admin().setMaxBytes(site.s(), 8192, NO_CANCEL);
        site.reopen();

        assertFails("53100", "8 KiB", () -> site.put(100, 101, 0));
        assertThat(site.t().delete(Keys.of(1))).isTrue();
        assertRefused("22023", "at least", () -> site.admin().setMaxBytes(site.s(), 0, NO_CANCEL));
        site.admin().setMaxBytes(site.s(), UNLIMITED, NO_CANCEL);
        site.put(100, 200, 0);
        assertThat(site.rows()).hasSize(199);
    }

    @Test
    void aRenamedTablespaceKeepsItsTablesAndFreesItsName() {
        var rows = site.with(StoreKind.TIERED, 20).rows();
        assertRefused("42710", "\"main\" already exists", () -> site.admin().rename(site.s(), "main", NO_CANCEL));
        assertRefused("42602", "name", () -> site.admin().rename(site.s(), "", NO_CANCEL));
        site.admin().rename(site.s(), "r", NO_CANCEL);
        site.create("s", B);
        site.reopen();

        assertThat(site.rows()).isEqualTo(rows);
        assertThat(site.s().usedBytes()).isZero();
        assertThat(site.database.engine.catalog().tablespace("r").locations()).containsExactly(A);
    }

    @Test
    void aReadOnlyTablespaceRefusesEveryChange() {
        var rows = site.with(StoreKind.MEMORY, 20).rows();
        site.admin().setReadOnly(site.s(), true, NO_CANCEL);
        site.reopen();

        assertThat(site.s().state()).isEqualTo(TablespaceState.READ_ONLY);
        assertThat(site.rows()).isEqualTo(rows);
        assertFails("25006", "read only", () -> site.put(0, 1, 1));
        assertFails("25006", "read only", () -> site.t().delete(Keys.of(1)));
        assertFails("25006", "read only", () -> site.database.createTable("u", "s"));
        assertRefused("25006", "read only", () -> site.drop(true));
        site.admin().setReadOnly(site.s(), false, NO_CANCEL);
        assertThat(site.t().delete(Keys.of(1))).isTrue();
    }

    @Test
    void readOnlyWaitsForWritersAndOfflineForReadersToo() {
        site.with(StoreKind.TIERED, 5);
        try (Transaction writer = site.database.begin()) {
            site.put(writer, 0, 1, 1);
            assertRefused("57014", "canceled", () -> site.admin().setReadOnly(site.s(), true, cancelAt(1)));
            assertThat(site.s().state()).isEqualTo(TablespaceState.ONLINE);
            site.admin().setReadOnly(site.s(), true, writer::commit);
        }
        site.admin().setReadOnly(site.s(), false, NO_CANCEL);
        try (Transaction reader = site.database.begin()) {
            assertThat(reader.get(site.t(), Keys.of(0))).isEqualTo(Rows.value(1, 300));
            site.admin().setReadOnly(site.s(), true, cancelAt(1));
            assertRefused("57014", "canceled", () -> site.admin().takeOffline(site.s(), cancelAt(1)));
            site.admin().takeOffline(site.s(), reader::rollback);
        }
        site.admin().bringOnline(site.s(), NO_CANCEL);
        assertThat(site.s().state()).isEqualTo(TablespaceState.READ_ONLY);
    }

    @Test
    void mainAndVolatileTablespacesRefuseWhatMakesNoSenseForThem() {
        OpenTablespace main = site.database.engine.catalog().tablespace("main");
        assertRefused("42501", "built in", () -> site.admin().takeOffline(main, NO_CANCEL));
        assertRefused("42501", "built in", () -> site.admin().rename(main, "x", NO_CANCEL));
        assertRefused("42501", "built in", () -> site.admin().lockToDrop(site.begin(), main));
        assertRefused("42P17", "no files", () -> site.admin().create("s", StoreKind.VOLATILE, UNLIMITED, null, true));
        site.database.createTablespace("s", TablespaceKind.VOLATILE);
        assertRefused("42809", "volatile", () -> site.admin().takeOffline(site.s(), NO_CANCEL));
        assertRefused("42809", "volatile", () -> site.admin().addLocation(site.s(), "/mnt/a", NO_CANCEL));

        site.admin().setMaxBytes(main, 1 << 20, NO_CANCEL);
        site.reopen();
        assertThat(site.database.tablespaces()).extracting(Tablespace::maxBytes).containsExactly(1L << 20, UNLIMITED);
    }

    @ParameterizedTest
    @EnumSource(names = {"TIERED", "DISK", "MEMORY"})
    void anOfflineTablespaceHoldsNoMemoryAndNoFileAndTheRestGoesOn(StoreKind kind) {
        Table other = site.database.createTable("other");
        var rows = site.with(kind, 400).rows();
        site.admin().takeOffline(site.s(), NO_CANCEL);

        var storage = site.database.engine.storage();
        assertThat(storage.pool().resident(Residency.HOT) + storage.pool().resident(Residency.PINNED))
                .isZero();
        assertThat(storage.transactions().stores().memoryPages() + site.s().hotBytes())
                .isZero();
        assertFails("55000", "\"s\" is offline", site::rows);
        site.machine.disk.observe((_, path) -> assertThat(path.startsWith(A)).isFalse());
        for (int key = 0; key < 1500; key++) {
            other.put(Keys.of(key % 500), Rows.value(key, 900));
        }
        site.machine.scheduler.settle();
        site.reopen();
        assertFails("55000", "\"s\" is offline", () -> site.put(0, 1, 1));

        site.machine.disk.observe((_, _) -> {});
        site.admin().bringOnline(site.s(), NO_CANCEL);
        site.machine.scheduler.settle();
        assertThat(site.database.engine.storage().pool().resident(Residency.PINNED) > 30)
                .isEqualTo(kind == StoreKind.MEMORY);
        assertThat(site.rows()).isEqualTo(rows);
    }

    @Test
    void aPlannerMayLookAtAStoreThatIsOffline() {
        site.with(StoreKind.DISK, 100);
        Store store = site.t().open.require(Keys.of(0)).store();
        site.admin().takeOffline(site.s(), NO_CANCEL);

        List<byte[]> sampled = new ArrayList<>();
        store.sample(10, new Random(1), (key, _) -> sampled.add(key));
        assertThat(sampled).isEmpty();
        assertThat(store.estimateRows(new Random(1))).isPositive();
        assertRefused("55000", "not online", store::highestKey);
        assertRefused("55000", "not online", () -> site.begin().get(store, Keys.of(0)));
    }

    @Test
    void garbageThatComesDueWhileOfflineIsRemovedAfterwards() {
        site.with(StoreKind.DISK, 300);
        try (Transaction old = site.database.begin(Isolation.SNAPSHOT)) {
            for (int key = 0; key < 300; key++) {
                site.t().delete(Keys.of(key));
            }
            site.admin().takeOffline(site.s(), NO_CANCEL);
            site.admin().bringOnline(site.s(), NO_CANCEL);
            assertThat(Rows.keys(old.scan(site.t(), null, null))).hasSize(300);
            site.admin().takeOffline(site.s(), old::rollback);
        }
        site.machine.scheduler.settle();
        assertThat(site.backlogPages()).isGreaterThan(1);
        site.reopen();

        site.admin().bringOnline(site.s(), NO_CANCEL);
        assertThat(site.s().usedBytes()).isLessThanOrEqualTo(2 * 4096);
        assertThat(site.backlogPages()).isLessThanOrEqualTo(1);
    }

    @Test
    void aDropNeedsAnEmptyTablespaceOrItsContents() {
        site.with(StoreKind.TIERED, 10);
        assertRefused("2BP01", "holds table \"t\"", () -> site.drop(false));
        site.database.createTable(
                "both", Partitioning.byRange(Partition.lessThan("x", Keys.of(0)).in("s"), Partition.otherwise("y")));
        assertRefused("2BP01", "part of table \"both\"", () -> site.drop(true));
        assertThat(site.rows()).hasSize(10);
    }

    @Test
    void aStoreCountsAsContentUntilItsDropCommits() {
        site.create("s", A);
        Txn creator = site.begin();
        Store store = creator.createStore(site.s().space(), StoreKind.TIERED);
        creator.put(store, Keys.of(1), Rows.value(1, 10));
        creator.commit();
        Txn undecided = site.begin();
        undecided.dropStore(store);
        undecided.rollback();
        assertRefused("2BP01", "not empty", () -> site.drop(true));

        Txn dropper = site.begin();
        dropper.dropStore(store);
        dropper.commit();
        site.reopen();
        site.drop(false);
        assertThat(site.has("s")).isFalse();
    }

    @Test
    void aDropThatIsRolledBackDeletesNothing() {
        var rows = site.with(StoreKind.DISK, 100).rows();
        Txn transaction = site.begin();
        Txn.Savepoint before = transaction.savepoint();
        site.admin().drop(transaction, site.s(), true);
        transaction.rollbackTo(before);
        transaction.commit();
        site.reopen();

        assertThat(site.rows()).isEqualTo(rows);
    }

    @ParameterizedTest
    @EnumSource(names = {"TIERED", "MEMORY", "VOLATILE"})
    void aDropGivesBackMemoryAndFilesAndTheName(TablespaceKind kind) {
        site.database.createTablespace("s", kind);
        Table table = site.database.createTable("t", "s");
        site.put(0, 200, 0);
        site.database.checkpoint();
        site.put(0, 100, 1);
        site.drop(true);
        site.machine.scheduler.settle();

        assertThat(site.machine.disk.exists(Path.of("/db/pages/2"))).isFalse();
        assertThat(site.database.engine.storage().transactions().stores().memoryPages())
                .isZero();
        assertFails("42704", "does not exist", () -> table.get(Keys.of(1)));
        site.reopen();
        assertThat(site.with(StoreKind.DISK, 30).rows()).hasSize(30);
        site.reopen();
        assertThat(site.rows()).hasSize(30);
    }

    @Test
    void compressionShrinksTheFilesAndSurvivesCleaning() {
        site.admin().create("s", StoreKind.DISK, UNLIMITED, null, true);
        Table table = site.database.createTable("t", "s");
        Map<Long, ByteBuffer> model = new TreeMap<>();
        Random random = new Random(1);
        for (int step = 0; step < 4000; step++) {
            long key = random.nextInt(1200);
            // Some pages do not shrink, and are stored as they are.
            byte[] value = key < 100 ? Rows.value(step, 900) : Arrays.copyOf(Rows.value(step, 100), 900);
            table.put(Keys.of(key), value);
            model.put(key, ByteBuffer.wrap(value));
            site.machine.scheduler.stepAny(random);
        }
        assertThat(site.database.statistics().cleanerReads()).isPositive();
        site.reopen();

        assertThat(site.s().isCompressed()).isTrue();
        assertThat(site.rows()).isEqualTo(model);
        assertThat(site.liveBytes()).isLessThan(model.size() * 900L / 3);
    }
}
