package io.thermocline.perf.tpc;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * TPC-C's five transactions, in its mix, for a client of warehouse {@code w}. A row is updated before it is read, which
 * locks it in every store without {@code FOR UPDATE}.
 */
record Orders(Wholesale shop, Terminal terminal, int w, SplittableRandom random) {
    private static final int INFO_CHARS = 24;
    private static final int MAX_DATA_CHARS = 500;

    void runOne() throws SQLException {
        int draw = random.nextInt(100);
        int d = random.nextInt(Wholesale.DISTRICTS) + 1;
        terminal.transact(
                draw < 92,
                () -> draw < 45
                        ? newOrder(d)
                        : draw < 88 ? payment(d) : draw < 92 ? delivery() : draw < 96 ? orderStatus(d) : stockLevel(d));
    }

    /** The specification's NURand, from 1 to {@code count}. */
    static int uneven(SplittableRandom random, int spread, int count) {
        return ((random.nextInt(spread + 1) | random.nextInt(1, count + 1)) + spread / 3) % count + 1;
    }

    private int warehouse(int remoteInHundred) {
        return shop.warehouses() > 1 && random.nextInt(100) < remoteInHundred
                ? (w + random.nextInt(shop.warehouses() - 1)) % shop.warehouses() + 1
                : w;
    }

    private boolean newOrder(int d) throws SQLException {
        int c = uneven(random, 1023, shop.customers());
        int[] items = new int[random.nextInt(5, 16)];
        int[] suppliers = new int[items.length];
        Arrays.setAll(items, _ -> uneven(random, 8191, shop.items()));
        Arrays.setAll(suppliers, _ -> warehouse(1));
        // In one order, so that two orders seldom deadlock. One in a hundred ends with an item that does not exist.
        Arrays.sort(items);
        items[items.length - 1] += random.nextInt(100) == 0 ? shop.items() : 0;
        terminal.number("SELECT w_tax FROM warehouse WHERE w_id = ?", w);
        terminal.updateOne("UPDATE district SET d_next_o_id = d_next_o_id + 1 WHERE d_w_id = ? AND d_id = ?", w, d);
        int order = (int) terminal.number("SELECT d_next_o_id, d_tax FROM district WHERE d_w_id = ? AND d_id = ?", w, d)
                - 1;
        terminal.number(
                "SELECT c_discount, c_last, c_credit FROM customer WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?",
                w,
                d,
                c);
        terminal.updateOne(
                "INSERT INTO orders VALUES (?, ?, ?, ?, ?, 0, ?, ?)",
                w,
                d,
                order,
                c,
                System.currentTimeMillis(),
                items.length,
                Arrays.stream(suppliers).allMatch(each -> each == w) ? 1 : 0);
        terminal.updateOne("INSERT INTO new_order VALUES (?, ?, ?)", w, d, order);
        for (int line = 0; line < items.length; line++) {
            if (!addLine(d, order, line + 1, items[line], suppliers[line])) {
                return false;
            }
        }
        return true;
    }

    private boolean addLine(int d, int order, int line, int item, int supplier) throws SQLException {
        int quantity = random.nextInt(1, 11);
        long amount;
        try (ResultSet row = terminal.query("SELECT i_price, i_name, i_data FROM item WHERE i_id = ?", item)) {
            if (!row.next()) {
                return false;
            }
            amount = quantity * row.getLong(1);
        }
        terminal.updateOne(
                "UPDATE stock SET s_quantity = s_quantity - ? + CASE WHEN s_quantity - ? < 10 THEN 91 ELSE 0 END, s_ytd = s_ytd + ?, s_order_cnt = s_order_cnt + 1, s_remote_cnt = s_remote_cnt + ? WHERE s_w_id = ? AND s_i_id = ?",
                quantity,
                quantity,
                quantity,
                supplier == w ? 0 : 1,
                supplier,
                item);
        String info;
        try (ResultSet row = terminal.row(
                "SELECT s_dist, s_quantity, s_data FROM stock WHERE s_w_id = ? AND s_i_id = ?", supplier, item)) {
            info = row.getString(1).substring((d - 1) * INFO_CHARS, d * INFO_CHARS);
        }
        terminal.updateOne(
                "INSERT INTO order_line VALUES (?, ?, ?, ?, ?, ?, 0, ?, ?, ?)",
                w,
                d,
                order,
                line,
                item,
                supplier,
                quantity,
                amount,
                info);
        return true;
    }

    /** Six times in ten, the middle one of those with some name. */
    private int customer(int home, int d) throws SQLException {
        if (random.nextInt(10) >= 6) {
            return uneven(random, 1023, shop.customers());
        }
        List<Integer> found = new ArrayList<>();
        try (ResultSet rows = terminal.query(
                "SELECT c_id FROM customer WHERE c_w_id = ? AND c_d_id = ? AND c_last = ? ORDER BY c_w_id, c_d_id, c_last, c_first",
                home,
                d,
                Wholesale.lastName(uneven(random, 255, shop.names()) - 1))) {
            while (rows.next()) {
                found.add(rows.getInt(1));
            }
        }
        return found.get((found.size() - 1) / 2);
    }

    private boolean payment(int d) throws SQLException {
        int home = warehouse(15);
        int district = home == w ? d : random.nextInt(Wholesale.DISTRICTS) + 1;
        int c = customer(home, district);
        long amount = random.nextLong(100, 500_001);
        terminal.updateOne("UPDATE warehouse SET w_ytd = w_ytd + ? WHERE w_id = ?", amount, w);
        terminal.updateOne("UPDATE district SET d_ytd = d_ytd + ? WHERE d_w_id = ? AND d_id = ?", amount, w, d);
        String names = text("SELECT w_name, w_address FROM warehouse WHERE w_id = ?", w) + "    "
                + text("SELECT d_name, d_address FROM district WHERE d_w_id = ? AND d_id = ?", w, d);
        terminal.updateOne(
                "UPDATE customer SET c_balance = c_balance - ?, c_ytd_payment = c_ytd_payment + ?, c_payment_cnt = c_payment_cnt + 1 WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?",
                amount,
                amount,
                home,
                district,
                c);
        if (text(
                        "SELECT c_credit, c_first, c_last, c_address, c_since, c_credit_lim, c_discount, c_balance FROM customer WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?",
                        home,
                        district,
                        c)
                .equals("BC")) {
            String data = c + " " + district + " " + home + " " + d + " " + w + " " + amount + " "
                    + text(
                            "SELECT c_data FROM customer WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?",
                            home,
                            district,
                            c);
            terminal.updateOne(
                    "UPDATE customer SET c_data = ? WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?",
                    data.substring(0, Math.min(data.length(), MAX_DATA_CHARS)),
                    home,
                    district,
                    c);
        }
        terminal.updateOne(
                "INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                c,
                district,
                home,
                d,
                w,
                System.currentTimeMillis(),
                amount,
                names);
        return true;
    }

    private String text(String sql, Object... values) throws SQLException {
        try (ResultSet row = terminal.row(sql, values)) {
            return row.getString(1);
        }
    }

    private boolean delivery() throws SQLException {
        int carrier = random.nextInt(1, 11);
        for (int d = 1; d <= Wholesale.DISTRICTS; d++) {
            int order;
            try (ResultSet oldest = terminal.query(
                    "SELECT no_o_id FROM new_order WHERE no_w_id = ? AND no_d_id = ? ORDER BY no_w_id, no_d_id, no_o_id LIMIT 1",
                    w,
                    d)) {
                order = oldest.next() ? oldest.getInt(1) : 0;
            }
            // Another client of this warehouse may have been quicker.
            if (terminal.update("DELETE FROM new_order WHERE no_w_id = ? AND no_d_id = ? AND no_o_id = ?", w, d, order)
                    == 1) {
                terminal.updateOne(
                        "UPDATE orders SET o_carrier_id = ? WHERE o_w_id = ? AND o_d_id = ? AND o_id = ?",
                        carrier,
                        w,
                        d,
                        order);
                int c = (int) terminal.number(
                        "SELECT o_c_id FROM orders WHERE o_w_id = ? AND o_d_id = ? AND o_id = ?", w, d, order);
                terminal.update(
                        "UPDATE order_line SET ol_delivery_d = ? WHERE ol_w_id = ? AND ol_d_id = ? AND ol_o_id = ?",
                        System.currentTimeMillis(),
                        w,
                        d,
                        order);
                long total = terminal.number(
                        "SELECT sum(ol_amount) FROM order_line WHERE ol_w_id = ? AND ol_d_id = ? AND ol_o_id = ?",
                        w,
                        d,
                        order);
                terminal.updateOne(
                        "UPDATE customer SET c_balance = c_balance + ?, c_delivery_cnt = c_delivery_cnt + 1 WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?",
                        total,
                        w,
                        d,
                        c);
            }
        }
        return true;
    }

    private boolean orderStatus(int d) throws SQLException {
        int c = customer(w, d);
        terminal.number(
                "SELECT c_balance, c_first, c_last FROM customer WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?",
                w,
                d,
                c);
        int order;
        int lines;
        try (ResultSet last = terminal.row(
                "SELECT o_id, o_ol_cnt, o_entry_d, o_carrier_id FROM orders WHERE o_w_id = ? AND o_d_id = ? AND o_c_id = ? ORDER BY o_w_id DESC, o_d_id DESC, o_c_id DESC, o_id DESC LIMIT 1",
                w,
                d,
                c)) {
            order = last.getInt(1);
            lines = last.getInt(2);
        }
        try (ResultSet rows = terminal.query(
                "SELECT ol_i_id, ol_supply_w_id, ol_quantity, ol_amount, ol_delivery_d FROM order_line WHERE ol_w_id = ? AND ol_d_id = ? AND ol_o_id = ?",
                w,
                d,
                order)) {
            while (rows.next()) {
                lines--;
            }
        }
        Terminal.require(lines == 0, "the lines of an order");
        return true;
    }

    private boolean stockLevel(int d) throws SQLException {
        int next = (int) terminal.number("SELECT d_next_o_id FROM district WHERE d_w_id = ? AND d_id = ?", w, d);
        terminal.number(
                "SELECT count(DISTINCT s_i_id) FROM order_line, stock WHERE ol_w_id = ? AND ol_d_id = ? AND ol_o_id >= ? AND ol_o_id < ? AND s_w_id = ? AND s_i_id = ol_i_id AND s_quantity < ?",
                w,
                d,
                next - 20,
                next,
                w,
                random.nextInt(10, 21));
        return true;
    }
}
