package io.thermocline;

import static io.thermocline.Rows.assertFails;
import static io.thermocline.Site.A;
import static io.thermocline.Site.B;
import static io.thermocline.Site.C;
import static io.thermocline.Site.NO_CANCEL;
import static io.thermocline.Site.assertRefused;
import static io.thermocline.Site.cancelAt;
import static io.thermocline.catalog.TablespaceDefinition.UNLIMITED;
import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceAdmin;
import io.thermocline.catalog.TablespaceState;
import io.thermocline.transaction.StoreKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocationTest {
    private final Site site = new Site();

    @AfterEach
    void close() {
        site.close();
    }

    private void add(Path directory) {
        site.admin().addLocation(site.s(), directory.toString(), NO_CANCEL);
    }

    private void rename(Path from, Path to) {
        site.admin().renameLocation(site.s(), from.toString(), to.toString(), NO_CANCEL);
    }

    @Test
    void segmentsSpreadOverTheLocationsAndDrainOutOfOne() {
        site.with(StoreKind.DISK, 600).database.checkpoint();
        add(B);
        add(C);
        site.put(600, 3000, 0);
        var rows = site.rows();
        site.reopen();
        assertThat(List.of(A, B, C))
                .allSatisfy(directory -> assertThat(site.segments(directory)).hasSizeGreaterThan(3));
        assertThat(site.s().fileBytes() + 3 * 4096).isEqualTo(site.machine.disk.bytesUnder(Path.of("/mnt")));

        assertRefused("57014", "canceled", () -> site.admin().dropLocation(site.s(), "/mnt/a", cancelAt(5)));
        assertThat(site.s().locations()).containsExactly(A, B, C);
        site.admin().dropLocation(site.s(), "/mnt/a/", NO_CANCEL);
        site.admin().dropLocation(site.s(), "/mnt/c", NO_CANCEL);
        assertRefused("55000", "last location", () -> site.admin().dropLocation(site.s(), "/mnt/b", NO_CANCEL));
        assertRefused("42704", "no location /mnt/a", () -> site.admin().dropLocation(site.s(), "/mnt/a", NO_CANCEL));
        site.reopen();

        assertThat(site.machine.disk.list(Path.of("/mnt"))).containsExactly("b");
        assertThat(site.rows()).isEqualTo(rows);
    }

    @Test
    void aLocationThatNoCheckpointHasNamedCanBeDropped() {
        site.with(StoreKind.DISK, 10).database.checkpoint();
        add(B);
        site.put(10, 1500, 0);
        assertThat(site.segments(B)).isNotEmpty();
        site.admin().dropLocation(site.s(), "/mnt/b", NO_CANCEL);
        site.reopen();

        assertThat(site.rows()).hasSize(1500);
    }

    @Test
    void mainCanLeaveTheDatabasesDirectoryButNotBeMissing() {
        OpenTablespace main = site.database.engine.catalog().tablespace("main");
        site.database.createTable("t");
        site.put(0, 300, 0);
        site.database.checkpoint();
        site.admin().addLocation(main, "/mnt/a", NO_CANCEL);
        site.admin().dropLocation(main, "/db/pages/1", NO_CANCEL);
        site.database.close();
        assertThat(site.files(Path.of("/db/pages/1"))).isEmpty();

        site.machine.disk.moveDirectory(A, B);
        assertFails("58P01", "/mnt/a is missing", site::open);
        site.machine.disk.moveDirectory(B, A);
        site.open();
        assertThat(site.rows()).hasSize(300);
    }

    @Test
    void aDirectoryBelongsToOneTablespaceOfOneDatabase() {
        site.create("s", A);
        assertRefused("55006", "already in use", () -> site.create("other", A));
        assertRefused("55006", "already in use", () -> add(Path.of("/mnt/x/../a")));
        for (String own : List.of("/db", "/db/log", "/db/temp/x", "/db/pages/0")) {
            assertRefused("55006", "own files", () -> add(Path.of(own)));
        }
        assertRefused("42P17", "absolute", () -> add(Path.of("a")));
        assertRefused("42602", "valid path", () -> site.admin().addLocation(site.s(), "/a\0b", NO_CANCEL));
        assertRefused("42622", "at most", () -> add(Path.of("/" + "a".repeat(2000))));

        Machine machine = new Machine();
        machine.disk = site.machine.disk;
        machine.directory = Path.of("/other");
        try (Site other = new Site(machine)) {
            assertRefused("55006", "already in use", () -> other.create("s", A));
            assertRefused("55006", "database in /db", () -> other.create("s", Path.of("/db/x")));
            assertThat(other.has("s")).isFalse();
        }
        assertThat(site.s().locations()).containsExactly(A);
    }

    @Test
    void aDropDeletesOnlyWhatTheTablespaceMade() {
        site.machine.disk.createDirectories(A);
        site.machine.disk.createDirectories(C);
        site.machine.disk.create(A.resolve("notes.txt")).close();
        site.with(StoreKind.DISK, 300);
        add(B.resolve("deep/down"));
        add(C);
        site.put(300, 900, 0);
        site.database.checkpoint();
        site.drop(true);

        assertThat(site.files(Path.of("/mnt"))).containsExactly(A.resolve("notes.txt"));
        assertThat(site.machine.disk.list(Path.of("/mnt"))).containsExactly("a", "c");
        assertThat(site.create("again", A).locations()).containsExactly(A);
    }

    @Test
    void movedFilesAreVerifiedBeforeTheLocationIsRenamed() {
        var rows = site.with(StoreKind.TIERED, 600).rows();
        site.create("other", C);
        assertRefused("55000", "take it OFFLINE", () -> rename(A, B));
        site.admin().takeOffline(site.s(), NO_CANCEL);
        assertRefused("58P01", "/mnt/b is missing", () -> rename(A, B));
        assertRefused("55006", "already in use", () -> rename(A, C));
        site.machine.disk.moveDirectory(A, B);
        assertRefused("58P01", "cannot come online", () -> site.admin().bringOnline(site.s(), NO_CANCEL));

        Path segment = site.segments(B).getLast();
        site.machine.disk.rename(segment, B.resolve("aside"));
        assertRefused("58P01", segment + " is missing", () -> rename(A, B));
        site.machine.disk.rename(B.resolve("aside"), segment);
        site.machine.disk.flipBit(segment, 20);
        assertRefused("XX001", segment.toString(), () -> rename(A, B));
        assertThat(site.s().locations()).containsExactly(A);

        site.machine.disk.flipBit(segment, 20);
        rename(A, B);
        site.admin().bringOnline(site.s(), NO_CANCEL);
        assertThat(site.rows()).isEqualTo(rows);
        site.reopen();
        assertThat(site.rows()).isEqualTo(rows);
    }

    @Test
    void theStandardDirectoryCanBeMovedOutAndBack() {
        site.database.createTablespace("s", TablespaceKind.DISK);
        site.database.createTable("t", "s");
        Path standard = site.s().locations().getFirst();
        for (List<Path> move : List.of(List.of(standard, A), List.of(A, standard))) {
            site.put(0, 200, move.hashCode());
            var rows = site.rows();
            site.admin().takeOffline(site.s(), NO_CANCEL);
            site.machine.disk.moveDirectory(move.getFirst(), move.getLast());
            rename(move.getFirst(), move.getLast());
            site.admin().bringOnline(site.s(), NO_CANCEL);
            site.reopen();
            assertThat(site.rows()).isEqualTo(rows);
        }
    }

    @Test
    void aMovedDatabaseKeepsItsLocationsButACopyDoesNotTakeThem() {
        var rows = site.with(StoreKind.DISK, 200).rows();
        site.create("inside", Path.of("/db/mine"));
        site.database.close();
        site.machine.disk.moveDirectory(Path.of("/db"), Path.of("/moved"));
        site.machine.directory = Path.of("/moved");
        site.open();
        assertThat(site.rows()).isEqualTo(rows);
        site.database.close();

        site.machine.disk.copyDirectory(Path.of("/moved"), Path.of("/copy"));
        site.machine.directory = Path.of("/copy");
        site.open();
        assertFails("55000", "belongs to the database in /moved", site::rows);
        OpenTablespace inside = site.database.engine.catalog().tablespace("inside");
        assertThat(inside.state()).isEqualTo(TablespaceState.ONLINE);
        assertThat(inside.locations()).containsExactly(Path.of("/copy/mine"));
        site.admin().discard(site.s(), NO_CANCEL);
        site.drop(true);

        site.machine.directory = Path.of("/moved");
        site.reopen();
        assertThat(site.rows()).isEqualTo(rows);
    }

    @Test
    void aCopyOfADatabaseCanBePointedAtACopyOfItsLocation() {
        var rows = site.with(StoreKind.DISK, 200).rows();
        site.database.close();
        site.machine.disk.copyDirectory(Path.of("/db"), Path.of("/copy"));
        site.machine.disk.copyDirectory(A, B);
        site.machine.directory = Path.of("/copy");
        site.open();
        rename(A, B);
        site.admin().bringOnline(site.s(), NO_CANCEL);

        assertThat(site.rows()).isEqualTo(rows);
    }

    @Test
    void onRealFilesAnUnusableLocationIsRefusedAndALinkIsSeenThrough(@TempDir Path root) throws IOException {
        Path file = Files.createFile(root.resolve("file"));
        Path location = root.resolve("disk/s");
        try (Database database =
                Database.open(root.resolve("db"), Options.defaults().withMemory(16 << 20))) {
            TablespaceAdmin admin = database.engine.catalog().admin();
            for (Path bad : List.of(file, file.resolve("below"))) {
                assertRefused(
                        "58030",
                        file.toString(),
                        () -> admin.create("s", StoreKind.DISK, UNLIMITED, bad.toString(), false));
            }
            assertThat(database.engine.storage().spaces().files().placedSpaces())
                    .isEmpty();
            OpenTablespace tablespace = admin.create("s", StoreKind.DISK, UNLIMITED, location.toString(), true);
            database.createTable("t", "s").put(Keys.of(1), new byte[50_000]);
            Path link = Files.createSymbolicLink(root.resolve("link"), location);
            assertRefused("55006", "already in use", () -> admin.addLocation(tablespace, link.toString(), NO_CANCEL));
        }
        try (Database database =
                Database.open(root.resolve("db"), Options.defaults().withMemory(16 << 20))) {
            assertThat(database.table("t").get(Keys.of(1))).isEqualTo(new byte[50_000]);
        }
        assertThat(file).isEmptyFile();
    }
}
