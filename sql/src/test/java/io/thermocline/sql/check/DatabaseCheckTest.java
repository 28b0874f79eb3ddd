package io.thermocline.sql.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.thermocline.catalog.OpenTable;
import io.thermocline.catalog.TableDefinition;
import io.thermocline.cold.SimulatedControlStore;
import io.thermocline.io.ManualScheduler;
import io.thermocline.io.SimulatedDisk;
import io.thermocline.io.Sizes;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.check.Finding;
import io.thermocline.sql.Sql;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.session.Inspector;
import io.thermocline.sql.session.Session;
import io.thermocline.sql.session.SqlDatabase;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Plants each kind of logical damage, by writing to stores behind SQL's back. */
class DatabaseCheckTest {
    private final SimulatedDisk disk = new SimulatedDisk();
    private SqlDatabase database;
    private Session session;

    @BeforeEach
    void open() {
        database = SqlDatabase.open(
                Path.of("/db"),
                8 * Sizes.MIB,
                new Platform(
                        disk,
                        path -> SimulatedControlStore.open(disk, path),
                        new ManualScheduler(),
                        InstantSource.system(),
                        1));
        session = Sql.connect(database);
        Shop.build(session);
    }

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void aSoundDatabaseHasNoFindings() {
        Sql.run(
                session,
                "CREATE TABLE big (id int PRIMARY KEY, filler text)",
                "INSERT INTO big SELECT n, repeat('x', 900) FROM generate_series(1, 12000) n",
                "SELECT sum(length((SELECT filler FROM big WHERE id = n % 300 * 7))) FROM generate_series(1, 3000) n",
                "DELETE FROM big WHERE id % 5 = 0",
                "UPDATE files SET body = body || 'x'",
                "ALTER TABLE orders DROP PARTITION recent",
                "ALTER TABLE customers ADD vip boolean DEFAULT false NOT NULL, DROP age",
                "CREATE TEMPORARY TABLE own AS SELECT * FROM files",
                "ALTER TABLESPACE slow OFFLINE");
        assertThat(damage()).isEmpty();
    }

    @Test
    void anIndexIsComparedWithItsRowsBothWays() {
        tamper(db -> {
            Store names = db.store(only(db, "customers").storeOf(index(db, "customers", "customers_name_key")));
            db.transaction().erase(names, first(db, names).key(), false);
            Store local = db.store(partition(db, "old").storeOf(index(db, "orders", "by_customer")));
            db.transaction().overwrite(local, hex("1bf70fa0"), hex("0001"));
            db.transaction().overwrite(local, hex("1c"), hex("ffff"));
            Store global =
                    db.store(index(db, "orders", "orders_pkey").placement().store());
            db.transaction().erase(global, hex("1b"), false);
        });
        assertThat(damage())
                .containsExactlyInAnyOrder(
                        "table public.customers, index customers_name_key: the row (id)=(1) has no entry",
                        "table public.orders, partition old, index by_customer: the entry 0x1bf70fa0 matches no row",
                        "table public.orders, partition old, index by_customer: the entry 0x1c matches no row",
                        "table public.orders, index orders_pkey: the row (id)=(1) has no entry");
    }

    @Test
    void eachBrokenConstraintIsNamedWithItsRow() {
        Sql.run(
                session,
                "CREATE TABLE loose (id int PRIMARY KEY, name text, age int)",
                "INSERT INTO loose VALUES (2001, NULL, 5), (2002, 'baby', 0), (2003, 'customer 7', 5)");
        tamper(db -> {
            Store customers = db.store(only(db, "customers").store());
            copy(db, db.store(only(db, "loose").store()), customers);
            db.transaction().erase(customers, hex("1c"), false);
        });
        assertThat(damage())
                .contains(
                        "table public.customers: the row (id)=(2001) has NULL in the NOT NULL column name",
                        "table public.customers: the row (id)=(2002) violates check constraint customers_age_check",
                        "table public.customers, index customers_name_key: the row (id)=(2003) has the same unique key"
                                + " as the row (id)=(7)",
                        "table public.orders, partition old: the row (id)=(1) violates foreign key"
                                + " orders_customer_fkey");
    }

    @Test
    void aRowMustBeWellFormedAndInItsPlace() {
        tamper(db -> {
            RangeCursor row = first(db, db.store(partition(db, "old").store()));
            db.transaction().overwrite(db.store(partition(db, "recent").store()), row.key(), row.value());
            Store carts = db.store(only(db, "carts").store());
            db.transaction().overwrite(carts, hex("1c"), first(db, carts).value());
            db.transaction().overwrite(carts, hex("1d"), hex("0900"));
            db.transaction().overwrite(carts, hex("1e"), hex("01000808"));
        });
        assertThat(damage())
                .contains(
                        "table public.orders, partition recent: the row (id)=(1) is outside the partition's bounds",
                        "table public.carts: the row (id)=(1) is stored under another key than its own")
                .anyMatch(text -> text.startsWith("table public.carts: the row with the key 0x1d cannot be read"))
                .anyMatch(text -> text.startsWith("table public.carts: the row with the key 0x1e cannot be read"));
    }

    @Test
    void storesAndDefinitionsMustMatch() {
        tamper(db -> {
            db.transaction().overwrite(db.transaction().createStore(1, StoreKind.DISK), hex("01"), hex("02"));
            db.transaction().dropStore(db.store(only(db, "files").store()));
        });
        assertThat(damage())
                .hasSize(2)
                .anyMatch(text -> text.matches("store \\d+: no table or index has it, and it takes 1 pages"))
                .anyMatch(text -> text.matches("table public.files: its store, number \\d+, does not exist"));
    }

    @Test
    void aKeyValueTableMustHaveEachKeyInItsPartition() {
        tamper(db -> {
            OpenTable table = db.engine()
                    .catalog()
                    .createTable(new TableDefinition(
                            "pairs",
                            TableDefinition.Method.RANGE,
                            1,
                            List.of(
                                    new TableDefinition.Part("low", "main", List.of(hex("80")), 0),
                                    new TableDefinition.Part("high", "main", List.of(), 0))));
            db.transaction().overwrite(table.locations().getFirst().store(), hex("10"), hex("00"));
            db.transaction().overwrite(table.locations().getFirst().store(), hex("90"), hex("00"));
        });
        assertThat(damage()).containsExactly("key-value table pairs, partition low: the key 0x90 is out of its bounds");
    }

    private List<String> damage() {
        return DatabaseCheck.damageIn(database).stream()
                .map((Finding finding) -> finding.subject() + ": " + finding.message())
                .toList();
    }

    private void tamper(Consumer<Inspector> change) {
        Inspector.run(database, db -> {
            change.accept(db);
            db.transaction().commit();
        });
    }

    private static TableDef table(Inspector db, String name) {
        return (TableDef) db.dictionary().find(1, name);
    }

    private static PartitionDef only(Inspector db, String table) {
        return table(db, table).layout().partitions().getFirst();
    }

    private static PartitionDef partition(Inspector db, String name) {
        return table(db, "orders").layout().find(name);
    }

    private static IndexDef index(Inspector db, String table, String name) {
        return table(db, table).indexes().stream()
                .filter(index -> index.name().equals(name))
                .findAny()
                .orElseThrow();
    }

    private static RangeCursor first(Inspector db, Store store) {
        RangeCursor rows = db.view().scan(store, null, null, false);
        assertThat(rows.next()).isTrue();
        return rows;
    }

    private static void copy(Inspector db, Store from, Store to) {
        for (RangeCursor rows = db.view().scan(from, null, null, false); rows.next(); ) {
            db.transaction().overwrite(to, rows.key(), rows.value());
        }
    }

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits);
    }
}
