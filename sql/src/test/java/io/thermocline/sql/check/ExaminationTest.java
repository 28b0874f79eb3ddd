package io.thermocline.sql.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.thermocline.btree.StoredTree;
import io.thermocline.btree.ValueBuffer;
import io.thermocline.catalog.OpenTable;
import io.thermocline.catalog.TableDefinition;
import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.DamageException;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.log.LogOptions;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.check.Finding;
import io.thermocline.recovery.check.Meter;
import io.thermocline.sql.Sql;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.sql.spill.Spill;
import io.thermocline.transaction.StoreState;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The check and the salvage of closed databases with damaged files. */
class ExaminationTest {
    private static final Path DIRECTORY = Path.of("/db");
    private static final Budget BUDGET = Spill.withWorkMemory(Budget.of(8 * Sizes.MIB));
    private static final int ROWS = 3000;

    private SimulatedDisk disk = new SimulatedDisk();

    @Test
    void aSoundDatabaseWithALogToReplayIsNeitherFaultedNorTouched() {
        SqlDatabase database = open(DIRECTORY);
        Session session = database.connect();
        Shop.build(session);
        Sql.run(session, "BEGIN", "DELETE FROM files", "CHECKPOINT");
        Sql.run(database.connect(), "UPDATE customers SET age = 1");
        kill(database);
        SimulatedDisk watched = disk;
        long bytes = disk.usedBytes();
        List<Path> files = disk.filesUnder(Path.of("/"));
        watched.observe((action, path) ->
                assertThat(action.equals("write") && path.startsWith(DIRECTORY)).isFalse());

        assertThat(examination().check()).isEmpty();
        assertThat(disk.filesUnder(Path.of("/"))).isEqualTo(files);
        assertThat(disk.usedBytes()).isEqualTo(bytes);
        assertThat(disk.openFiles()).isZero();

        assertThat(examination().salvage(Path.of("/new"))).isEmpty();
        assertThat(salvaged(
                        "SELECT (SELECT count(*) FROM files), sum(age), (SELECT count(*) FROM orders) FROM customers"))
                .containsExactly("5|1000|1000");
        assertThat(disk.exists(Path.of("/new/salvaging"))).isFalse();
    }

    @Test
    void anOpenDatabaseIsRefused() {
        try (SqlDatabase _ = open(DIRECTORY)) {
            assertThatThrownBy(examination()::check).hasMessageContaining("in use");
        }
    }

    @Test
    void aLostLeafCostsItsRowsWhichAreNamed() {
        damagePage(leafOrInner(0));
        assertThat(texts(examination().check()))
                .anyMatch(text -> text.matches("Damage: table public.t: /db/pages/.* at byte \\d+.*checksum.*"));

        List<String> losses = texts(examination().salvage(Path.of("/new")));
        List<String> missing = salvaged("SELECT min(n), max(n), count(*) FROM generate_series(1, " + ROWS
                + ") n WHERE n NOT IN (SELECT id FROM t)");
        int[] range = Arrays.stream(missing.getFirst().split("\\|"))
                .mapToInt(Integer::parseInt)
                .toArray();
        assertThat(range[2]).isEqualTo(range[1] - range[0] + 1).isLessThan(20);
        assertThat(losses)
                .contains(
                        "Damage: table public.t: rows from after the row (id)=(%d) up to the row (id)=(%d) may be missing"
                                .formatted(range[0] - 1, range[1] + 1));
        assertThat(losses).anyMatch(text -> text.contains("FOREIGN KEY") && text.contains("is left out"));
        assertThat(salvaged("SELECT count(*) FROM child")).containsExactly(Integer.toString(ROWS));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aLostInnerPageCostsNoRow(int level) {
        damagePage(leafOrInner(level));
        assertThat(texts(examination().salvage(Path.of("/new")))).hasSize(1);
        assertThat(salvaged("SELECT count(*) FROM t JOIN child USING (id)")).containsExactly(Integer.toString(ROWS));
    }

    @Test
    void aDamagedLogGivesTheCommitsBeforeTheDamage() {
        SqlDatabase database = open(DIRECTORY);
        Session session = database.connect();
        Sql.run(session, "CREATE TABLE t (id int PRIMARY KEY, body text)", "CHECKPOINT");
        IntStream.rangeClosed(1, 100)
                .forEach(id -> Sql.run(session, "INSERT INTO t VALUES (" + id + ", repeat('x', 1000))"));
        kill(database);
        disk.flipBit(newestLog(), 60_000);

        assertThat(texts(examination().check()))
                .singleElement()
                .asString()
                .contains("does not open", "/db/log/", "breaks off");
        assertThat(texts(examination().salvage(Path.of("/new"))))
                .singleElement()
                .asString()
                .contains("the log", "commits after that are lost");
        assertThat(salvaged("SELECT count(*) = max(id), max(id) BETWEEN 40 AND 60 FROM t"))
                .containsExactly("t|t");
    }

    @Test
    void withoutItsManifestLogAndOneTablespaceTheRestIsSaved() {
        try (SqlDatabase database = open(DIRECTORY)) {
            Shop.build(database.connect());
            Inspector.run(database, db -> {
                OpenTable pairs = db.engine()
                        .catalog()
                        .createTable(new TableDefinition(
                                "pairs",
                                TableDefinition.Method.RANGE,
                                1,
                                List.of(new TableDefinition.Part("all", "fast", List.of(), 0))));
                db.transaction().overwrite(pairs.locations().getFirst().store(), new byte[] {1}, new byte[9000]);
                db.transaction().commit();
            });
        }
        Stream.of("thermocline.manifest", "log", "pages/2")
                .map(DIRECTORY::resolve)
                .forEach(disk::lose);

        assertThat(texts(examination().check())).anyMatch(text -> text.contains("is missing"));
        assertThat(texts(examination().salvage(Path.of("/new"))))
                .contains(
                        "Damage: table public.orders, partition old: rows from the start up to the end may be missing");
        assertThat(salvaged("SELECT count(*), min(year) FROM orders")).containsExactly("500|2020");
        try (SqlDatabase database = open(Path.of("/new"))) {
            Inspector.run(database, db -> {
                ValueBuffer value = new ValueBuffer();
                assertThat(db.view()
                                .read(
                                        db.engine()
                                                .catalog()
                                                .findTable("pairs")
                                                .locations()
                                                .getFirst()
                                                .store(),
                                        new byte[] {1},
                                        value))
                        .isTrue();
                assertThat(value.length()).isEqualTo(9000);
            });
        }
    }

    @Test
    void aSalvageThatCannotWorkCreatesNothing() {
        open(DIRECTORY).close();
        assertThatThrownBy(() -> examination().salvage(DIRECTORY)).hasMessageContaining("is not empty");
        assertThatThrownBy(() -> examination().salvage(Path.of("/db/new"))).hasMessageContaining("within the database");
        disk.zeroBlock(Path.of("/db/control/values"), 0);
        assertThat(texts(examination().check())).singleElement().asString().contains("the control store");
        assertThatThrownBy(() -> examination().salvage(Path.of("/new"))).isInstanceOf(DamageException.class);
        assertThat(disk.exists(Path.of("/new"))).isFalse();
    }

    /** Builds a tree of three levels, and returns an error that names the place of a page in it. */
    private String leafOrInner(int level) {
        AtomicReference<String> place = new AtomicReference<>();
        try (SqlDatabase database = open(DIRECTORY)) {
            Sql.run(
                    database.connect(),
                    "CREATE DISK TABLESPACE s",
                    "CREATE TABLE t (id int PRIMARY KEY, body text) TABLESPACE s",
                    "CREATE TABLE child (id int PRIMARY KEY REFERENCES t) TABLESPACE s",
                    "INSERT INTO t SELECT n, repeat('x', 500) FROM generate_series(1, " + ROWS + ") n",
                    "INSERT INTO child SELECT id FROM t");
            assertThat(DatabaseCheck.damageIn(database)).isEmpty();
            Inspector.run(
                    database,
                    db -> db.engine().storage().readCheckpoint((pages, state) -> {
                        int id = ((TableDef) db.dictionary().find(1, "t"))
                                .layout()
                                .partitions()
                                .getFirst()
                                .store();
                        StoreState store = state.stores().stream()
                                .filter(each -> each.id() == id)
                                .findAny()
                                .orElseThrow();
                        StoredTree reader = new StoredTree(
                                new StoredTree.Pages() {
                                    @Override
                                    public int read(long pageId, MemorySegment target) {
                                        return pages.read(pageId, target);
                                    }

                                    @Override
                                    public DamageException damage(long pageId, String problem) {
                                        return pages.damage(pageId, problem);
                                    }
                                },
                                StoredTree.Subtree.root(0),
                                true);
                        long page = pages.pageIds(store.space())
                                .filter(each -> reader.describe(each).level() == level
                                        && reader.tag() == store.tagOf(StoreState.Tree.UPPER))
                                .skip(level == 0 ? 50 : 0)
                                .findFirst()
                                .orElseThrow();
                        place.set(pages.damage(page, "").getMessage());
                    }));
        }
        return place.get();
    }

    private void damagePage(String place) {
        Matcher found = Pattern.compile("(/\\S+) .*?(\\d+):").matcher(place);
        assertThat(found.find()).as(place).isTrue();
        disk.flipBit(Path.of(found.group(1)), Long.parseLong(found.group(2)) + 30);
    }

    private void kill(SqlDatabase database) {
        disk = disk.afterKill();
        assertThat(Sql.stateOf(database::close)).isNotEqualTo("00000");
    }

    private List<String> salvaged(String query) {
        try (SqlDatabase database = open(Path.of("/new"))) {
            assertThat(DatabaseCheck.damageIn(database)).isEmpty();
            return Sql.rows(database.connect(), query);
        }
    }

    private static List<String> texts(List<Finding> findings) {
        return findings.stream()
                .filter(Finding::isDamage)
                .map(Finding::toString)
                .toList();
    }

    private Examination examination() {
        return new Examination(DIRECTORY, Path.of("/scratch"), platform(), BUDGET, Meter.NONE);
    }

    private SqlDatabase open(Path directory) {
        return SqlDatabase.open(directory, BUDGET, platform());
    }

    private Platform platform() {
        SimulatedDisk current = disk;
        return new Platform(
                current,
                path -> SimulatedControlStore.open(current, path),
                new ManualScheduler(),
                InstantSource.system(),
                1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLogThatHasLostItsEndDoesNotPassForAShorterOne(boolean losesFile) {
        ManualScheduler scheduler = new ManualScheduler();
        SimulatedDisk first = disk;
        Budget smallFiles = new Budget(
                BUDGET.totalBytes(),
                BUDGET.poolFrames(),
                BUDGET.sketchBytes(),
                BUDGET.coldStore(),
                new LogOptions(256 << 10, 64 << 10),
                Sizes.GIB,
                BUDGET.workBytes(),
                0);
        SqlDatabase database = SqlDatabase.open(
                DIRECTORY,
                smallFiles,
                new Platform(
                        first, path -> SimulatedControlStore.open(first, path), scheduler, InstantSource.system(), 1));
        Session session = database.connect();
        Sql.run(session, "CREATE TABLE t (body text)");
        IntStream.range(0, 100).forEach(_ -> Sql.run(session, "INSERT INTO t VALUES (repeat('x', 1000))"));
        scheduler.step("log-marker");
        kill(database);
        if (losesFile) {
            disk.lose(newestLog());
        } else {
            disk.truncate(newestLog(), 8192);
        }

        assertThatThrownBy(() -> open(DIRECTORY)).hasMessageContainingAll("/db/log/", "but was synced up to");
        assertThat(texts(examination().salvage(Path.of("/new"))))
                .singleElement()
                .asString()
                .contains("commits after that are lost");
    }

    private Path newestLog() {
        return disk.filesUnder(Path.of("/db/log")).stream()
                .filter(file -> file.toString().endsWith(".log"))
                .toList()
                .getLast();
    }
}
