package io.thermocline;

import static io.thermocline.Site.A;
import static io.thermocline.Site.B;
import static io.thermocline.Site.NO_CANCEL;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceState;
import io.thermocline.io.StoreException;
import io.thermocline.transaction.StoreKind;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Fails I/O steps of each tablespace statement: for good, as a power cut does, and just once. */
class TablespaceCrashTest {
    private static final Path MOUNTS = Path.of("/mnt");

    /** The quick run tries a sample of the steps. */
    int stride() {
        return 7;
    }

    /** {@code prepare} returns the rows that {@code t} has. {@code check} returns whether the statement was done. */
    private void atEveryStep(
            Function<Site, NavigableMap<Long, ByteBuffer>> prepare,
            Consumer<Site> statement,
            BiPredicate<Site, NavigableMap<Long, ByteBuffer>> check) {
        for (boolean once : new boolean[] {false, true}) {
            boolean failed = true;
            for (int step = once ? stride() / 2 : 0; failed; step += stride()) {
                try (Site site = new Site()) {
                    var rows = prepare.apply(site);
                    if (once) {
                        site.machine.disk.failOnceAfter(step);
                    } else {
                        site.machine.disk.failForeverAfter(step);
                    }
                    boolean acknowledged = succeeds(() -> statement.accept(site));
                    failed = site.machine.disk.hasFailed();
                    assertThat(failed || acknowledged).isTrue();
                    if (once) {
                        // Whatever the failure has left in memory must be fit for a checkpoint, if one can be made.
                        site.machine.disk.heal();
                        succeeds(site.machine.scheduler::settle);
                        succeeds(site.database::checkpoint);
                    }
                    site.crash(step);
                    site.open();
                    boolean done = check.test(site, rows);
                    assertThat(done || !acknowledged).isTrue();
                    assertNoFileLeaked(site);
                } catch (RuntimeException | AssertionError e) {
                    throw new AssertionError("failing step " + step + (once ? " once" : " for good"), e);
                }
            }
        }
    }

    private static boolean succeeds(Runnable work) {
        try {
            work.run();
            return true;
        } catch (StoreException | ThermoclineException e) {
            return false;
        }
    }

    private static void assertNoFileLeaked(Site site) {
        if (site.has("s") && site.s().state() == TablespaceState.ONLINE) {
            List<Path> locations = site.s().locations();
            assertThat(site.files(MOUNTS)).allMatch(file -> locations.contains(file.getParent()));
            assertThat(site.machine.disk.bytesUnder(MOUNTS))
                    .isLessThanOrEqualTo(site.s().fileBytes() + 4096L * locations.size());
        } else if (!site.has("s")) {
            assertThat(site.files(MOUNTS)).isEmpty();
            assertThat(site.machine.disk.exists(A)).isFalse();
            assertThat(site.database.engine.storage().spaces().files().placedSpaces())
                    .isEmpty();
        }
    }

    /** Some rows in segments, and some only in the log. */
    private static NavigableMap<Long, ByteBuffer> fill(Site site) {
        site.with(StoreKind.TIERED, 120).database.checkpoint();
        site.put(100, 140, 1);
        return site.rows();
    }

    private static boolean keepsRows(Site site, NavigableMap<Long, ByteBuffer> rows, boolean done) {
        site.admin().bringOnline(site.s(), NO_CANCEL);
        assertThat(site.rows()).isEqualTo(rows);
        return done;
    }

    @Test
    void aCreationIsWholeOrLeavesNothing() {
        atEveryStep(_ -> new TreeMap<>(), site -> site.create("s", A), (site, _) -> site.has("s"));
    }

    @Test
    void aDefinitionChangesAtomically() {
        atEveryStep(
                TablespaceCrashTest::fill,
                site -> {
                    OpenTablespace tablespace = site.s();
                    site.admin().setMaxBytes(tablespace, 1 << 30, NO_CANCEL);
                    site.admin().setReadOnly(tablespace, true, NO_CANCEL);
                    site.admin().rename(tablespace, "r", NO_CANCEL);
                },
                (site, rows) -> {
                    boolean renamed = site.has("r");
                    assertThat(site.has("s")).isNotEqualTo(renamed);
                    if (renamed) {
                        site.admin().rename(site.database.engine.catalog().tablespace("r"), "s", NO_CANCEL);
                        assertThat(site.s().definition().maxBytes()).isEqualTo(1 << 30);
                        assertThat(site.s().state()).isEqualTo(TablespaceState.READ_ONLY);
                    }
                    return keepsRows(site, rows, renamed);
                });
    }

    @Test
    void aDropDeletesItsFilesOnlyAndAlwaysAfterTheCommit() {
        atEveryStep(TablespaceCrashTest::fill, site -> site.drop(true), (site, rows) -> {
            if (site.has("s")) {
                return keepsRows(site, rows, false);
            }
            assertThat(site.database.tables()).isEmpty();
            assertThat(site.liveBytes()).isLessThan(4096);
            return true;
        });
    }

    @Test
    void aLocationIsAddedOrLeavesNothing() {
        atEveryStep(
                TablespaceCrashTest::fill,
                site -> site.admin().addLocation(site.s(), B.toString(), NO_CANCEL),
                (site, rows) -> {
                    assertThat(site.machine.disk.exists(B))
                            .isEqualTo(site.s().locations().contains(B));
                    return keepsRows(site, rows, site.machine.disk.exists(B));
                });
    }

    @Test
    void drainingALocationLosesNoRow() {
        atEveryStep(
                site -> {
                    var rows = fill(site);
                    site.admin().addLocation(site.s(), B.toString(), NO_CANCEL);
                    return rows;
                },
                site -> site.admin().dropLocation(site.s(), A.toString(), NO_CANCEL),
                (site, rows) -> keepsRows(site, rows, site.s().locations().equals(List.of(B))));
    }

    @Test
    void goingOfflineLosesNoRow() {
        atEveryStep(
                TablespaceCrashTest::fill,
                site -> site.admin().takeOffline(site.s(), NO_CANCEL),
                (site, rows) -> keepsRows(site, rows, site.s().state() == TablespaceState.OFFLINE));
    }

    private static NavigableMap<Long, ByteBuffer> loseDirectory(Site site) {
        var rows = MissingTablespaceTest.crashAndLoseDirectory(site.with(StoreKind.DISK, 100));
        site.open();
        return rows;
    }

    @Test
    void theReturnToAnotherLocationAppliesAllThatWaited() {
        atEveryStep(
                TablespaceCrashTest::loseDirectory,
                site -> {
                    site.admin().renameLocation(site.s(), A.toString(), B.toString(), NO_CANCEL);
                    site.admin().bringOnline(site.s(), site.database::checkpoint);
                },
                (site, rows) -> {
                    boolean done = site.s().state() == TablespaceState.ONLINE;
                    if (site.s().locations().contains(A)) {
                        site.admin().renameLocation(site.s(), A.toString(), B.toString(), NO_CANCEL);
                    }
                    keepsRows(site, rows, done);
                    MissingTablespaceTest.assertNothingLeaked(site);
                    return done;
                });
    }

    @Test
    void aDiscardIsFinalOrLosesNothing() {
        atEveryStep(
                TablespaceCrashTest::loseDirectory, site -> site.admin().discard(site.s(), NO_CANCEL), (site, rows) -> {
                    site.machine.disk.moveDirectory(B, A);
                    if (site.s().state() != TablespaceState.DISCARDED) {
                        return keepsRows(site, rows, false);
                    }
                    assertThat(site.backlogPages()).isLessThanOrEqualTo(1);
                    site.drop(true);
                    return true;
                });
    }

    @Test
    void anOpeningWithoutTheDirectoryLosesNothing() {
        boolean failed = true;
        for (int step = 0; failed; step += stride()) {
            try (Site site = new Site().with(StoreKind.TIERED, 100)) {
                var rows = MissingTablespaceTest.crashAndLoseDirectory(site);
                site.machine.disk.failForeverAfter(step);
                failed = !succeeds(() -> site.machine.open().close());
                site.machine.crash(null, new Random(step));
                site.machine.disk.moveDirectory(B, A);
                site.open();
                assertThat(site.rows()).as("step %d", step).isEqualTo(rows);
            }
        }
    }
}
