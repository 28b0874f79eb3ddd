package io.thermocline.perf.tpc;

import io.thermocline.perf.workload.Scatter;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * TPC-C's supplier: its tables, their first rows, and its consistency conditions.
 *
 * @param items TPC-C has 100,000. There is one customer in each district for every 33 of them
 * @param pastOrders in each district besides, delivered long ago and numbered from 0 downward
 */
record Wholesale(int warehouses, int items, int pastOrders) implements Business {
    static final int DISTRICTS = 10;

    /** As a key and a row, with its ten lines and its entry in the index. */
    static final int ORDER_BYTES = 750;

    private static final int LINES = 10;
    private static final long FIRST_PAYMENT = 1000;
    private static final String[] SYLLABLES = {
        "BAR", "OUGHT", "ABLE", "PRI", "PRES", "ESE", "ANTI", "CALLY", "ATION", "EING"
    };
    private static final String LETTERS = new Random(1)
            .ints(4096, 'a', 'z' + 1)
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString();

    private static final String TABLES = """
            CREATE TABLE warehouse (w_id INTEGER PRIMARY KEY, w_name varchar(10), w_address varchar(71), w_tax int, w_ytd bigint);
            CREATE TABLE district (d_w_id int, d_id int, d_name varchar(10), d_address varchar(71), d_tax int, d_ytd bigint,
              d_next_o_id int, PRIMARY KEY (d_w_id, d_id));
            CREATE TABLE customer (c_w_id int, c_d_id int, c_id int, c_first varchar(16), c_last varchar(16),
              c_address varchar(87), c_since bigint, c_credit varchar(2), c_credit_lim bigint, c_discount int, c_balance bigint,
              c_ytd_payment bigint, c_payment_cnt int, c_delivery_cnt int, c_data varchar(500), PRIMARY KEY (c_w_id, c_d_id, c_id));
            CREATE INDEX customer_name ON customer (c_w_id, c_d_id, c_last, c_first);
            CREATE TABLE history (h_c_id int, h_c_d_id int, h_c_w_id int, h_d_id int, h_w_id int, h_date bigint, h_amount bigint,
              h_data varchar(24));
            CREATE TABLE item (i_id INTEGER PRIMARY KEY, i_im_id int, i_name varchar(24), i_price bigint, i_data varchar(50));
            CREATE TABLE stock (s_w_id int, s_i_id int, s_quantity int, s_ytd int, s_order_cnt int, s_remote_cnt int,
              s_dist varchar(240), s_data varchar(50), PRIMARY KEY (s_w_id, s_i_id));
            CREATE TABLE orders (o_w_id int, o_d_id int, o_id int, o_c_id int, o_entry_d bigint, o_carrier_id int, o_ol_cnt int,
              o_all_local int, PRIMARY KEY (o_w_id, o_d_id, o_id));
            CREATE INDEX orders_customer ON orders (o_w_id, o_d_id, o_c_id, o_id);
            CREATE TABLE new_order (no_w_id int, no_d_id int, no_o_id int, PRIMARY KEY (no_w_id, no_d_id, no_o_id));
            CREATE TABLE order_line (ol_w_id int, ol_d_id int, ol_o_id int, ol_number int, ol_i_id int, ol_supply_w_id int,
              ol_delivery_d bigint, ol_quantity int, ol_amount bigint, ol_dist_info varchar(24),
              PRIMARY KEY (ol_w_id, ol_d_id, ol_o_id, ol_number))
            """;

    /** Conditions 1 to 4, 8 and 9 of the specification's clause 3.3.2. Each query counts the violations. */
    private static final List<String> CONDITIONS = List.of(
            "warehouse WHERE w_ytd <> (SELECT sum(d_ytd) FROM district WHERE d_w_id = w_id)",
            "district WHERE d_next_o_id - 1 <> (SELECT max(o_id) FROM orders WHERE o_w_id = d_w_id AND o_d_id = d_id)",
            "district WHERE d_next_o_id - 1 <> (SELECT max(no_o_id) FROM new_order WHERE no_w_id = d_w_id AND no_d_id = d_id)",
            "(SELECT max(no_o_id) - min(no_o_id) + 1 - count(*) AS gaps FROM new_order GROUP BY no_w_id, no_d_id) g WHERE gaps <> 0",
            "district WHERE (SELECT sum(o_ol_cnt) FROM orders WHERE o_w_id = d_w_id AND o_d_id = d_id AND o_id > 0) <> (SELECT count(*) FROM order_line WHERE ol_w_id = d_w_id AND ol_d_id = d_id AND ol_o_id > 0)",
            "warehouse, (SELECT h_w_id, sum(h_amount) AS paid FROM history GROUP BY h_w_id) h WHERE h_w_id = w_id AND w_ytd <> paid",
            "district, (SELECT h_w_id, h_d_id, sum(h_amount) AS paid FROM history GROUP BY h_w_id, h_d_id) h WHERE h_w_id = d_w_id AND h_d_id = d_id AND d_ytd <> paid");

    int customers() {
        return items * 3 / 100;
    }

    /** A third as many as there are customers, and each is somebody's. */
    int names() {
        return customers() / 3;
    }

    static String lastName(int number) {
        return SYLLABLES[number / 100] + SYLLABLES[number / 10 % 10] + SYLLABLES[number % 10];
    }

    private static String text(SplittableRandom random, int least, int most) {
        int start = random.nextInt(LETTERS.length() - most);
        return LETTERS.substring(start, start + random.nextInt(least, most + 1));
    }

    @Override
    public void load(Terminal terminal) throws SQLException {
        for (String statement : TABLES.split(";", -1)) {
            terminal.define(statement.strip());
        }
        SplittableRandom random = new SplittableRandom(1);
        terminal.load("item", items, i -> new Object[] {
            i + 1, random.nextInt(10_000), text(random, 14, 24), random.nextLong(100, 10_001), text(random, 26, 50)
        });
        terminal.load("warehouse", warehouses, i -> new Object[] {
            i + 1,
            text(random, 6, 10),
            text(random, 41, 71),
            random.nextInt(2001),
            FIRST_PAYMENT * customers() * DISTRICTS
        });
        terminal.load("stock", (long) warehouses * items, i -> new Object[] {
            i / items + 1, i % items + 1, random.nextInt(10, 101), 0, 0, 0, text(random, 240, 240), text(random, 26, 50)
        });
        for (int place = 0; place < warehouses * DISTRICTS; place++) {
            loadDistrict(terminal, place / DISTRICTS + 1, place % DISTRICTS + 1, random);
        }
    }

    private void loadDistrict(Terminal terminal, int w, int d, SplittableRandom random) throws SQLException {
        int customers = customers();
        int delivered = customers * 7 / 10;
        long now = System.currentTimeMillis();
        terminal.load("district", 1, _ -> new Object[] {
            w,
            d,
            text(random, 6, 10),
            text(random, 41, 71),
            random.nextInt(2001),
            FIRST_PAYMENT * customers,
            customers + 1
        });
        terminal.load("customer", customers, i -> new Object[] {
            w,
            d,
            i + 1,
            text(random, 8, 16),
            lastName(i < names() ? (int) i : Orders.uneven(random, 255, names()) - 1),
            text(random, 57, 87),
            now,
            random.nextInt(10) == 0 ? "BC" : "GC",
            5_000_000L,
            random.nextInt(5001),
            -FIRST_PAYMENT,
            FIRST_PAYMENT,
            1,
            0,
            text(random, 300, 500)
        });
        terminal.load(
                "history", customers, i -> new Object[] {i + 1, d, w, d, w, now, FIRST_PAYMENT, text(random, 12, 24)});
        Scatter buyers = new Scatter(customers);
        long all = (long) pastOrders + customers;
        terminal.load("orders", all, i -> new Object[] {
            w,
            d,
            i + 1 - pastOrders,
            buyers.apply(i % customers) + 1,
            now,
            i - pastOrders < delivered ? random.nextInt(1, 11) : 0,
            LINES,
            1
        });
        terminal.load("new_order", customers - delivered, i -> new Object[] {w, d, delivered + i + 1});
        terminal.load("order_line", all * LINES, i -> new Object[] {
            w,
            d,
            i / LINES + 1 - pastOrders,
            i % LINES + 1,
            random.nextInt(items) + 1,
            w,
            i / LINES - pastOrders < delivered ? now : 0L,
            5,
            random.nextLong(1, 1_000_000),
            text(random, 24, 24)
        });
    }

    @Override
    public void transact(Terminal terminal, int client, SplittableRandom random) throws SQLException {
        new Orders(this, terminal, client % warehouses + 1, random).runOne();
    }

    @Override
    public void verify(Terminal terminal) throws SQLException {
        for (String condition : CONDITIONS) {
            Terminal.require(terminal.number("SELECT count(*) FROM " + condition) == 0, condition);
        }
    }

    @Override
    public String toString() {
        return "TPC-C-like";
    }
}
