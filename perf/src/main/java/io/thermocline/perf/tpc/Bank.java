package io.thermocline.perf.tpc;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** TPC-B's bank, with pgbench's transaction: three updates, a query and an insert. A branch has 100,000 accounts. */
record Bank(int branches) implements Business {
    static final int ACCOUNTS_PER_BRANCH = 100_000;
    static final int ROW_BYTES = 100;

    private static final int TELLERS_PER_BRANCH = 10;
    private static final String FILLER = "x".repeat(84);

    @Override
    public void load(Terminal terminal) throws SQLException {
        for (Map.Entry<String, Integer> table : Map.of(
                        "branches", 1, "tellers", TELLERS_PER_BRANCH, "accounts", ACCOUNTS_PER_BRANCH)
                .entrySet()) {
            int each = table.getValue();
            terminal.define("CREATE TABLE " + table.getKey()
                    + " (id INTEGER PRIMARY KEY, branch int, balance bigint, filler varchar(84))");
            terminal.load(
                    table.getKey(), (long) branches * each, i -> new Object[] {(int) i, (int) (i / each), 0L, FILLER});
        }
        terminal.define(
                "CREATE TABLE history (teller int, branch int, account int, delta bigint, made bigint, filler varchar(22))");
    }

    @Override
    public void transact(Terminal terminal, int client, SplittableRandom random) throws SQLException {
        int account = random.nextInt(branches * ACCOUNTS_PER_BRANCH);
        int teller = random.nextInt(branches * TELLERS_PER_BRANCH);
        int branch = random.nextInt(branches);
        long delta = random.nextLong(-5000, 5001);
        terminal.transact(true, () -> {
            terminal.updateOne("UPDATE accounts SET balance = balance + ? WHERE id = ?", delta, account);
            terminal.number("SELECT balance FROM accounts WHERE id = ?", account);
            terminal.updateOne("UPDATE tellers SET balance = balance + ? WHERE id = ?", delta, teller);
            terminal.updateOne("UPDATE branches SET balance = balance + ? WHERE id = ?", delta, branch);
            terminal.updateOne(
                    "INSERT INTO history (teller, branch, account, delta, made) VALUES (?, ?, ?, ?, ?)",
                    teller,
                    branch,
                    account,
                    delta,
                    System.currentTimeMillis());
            return true;
        });
    }

    @Override
    public void verify(Terminal terminal) throws SQLException {
        long moved = terminal.number("SELECT sum(delta) FROM history");
        for (String table : List.of("branches", "tellers", "accounts")) {
            Terminal.require(terminal.number("SELECT sum(balance) FROM " + table) == moved, "the sum of " + table);
        }
    }

    @Override
    public String toString() {
        return "TPC-B-like";
    }
}
