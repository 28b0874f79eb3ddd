package io.thermocline.perf.faults;

import io.thermocline.perf.harness.Child;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The child JVM that is killed. Its tellers move money with synced commits, and report each one. */
public final class BankProcess {
    static final int TELLERS = 4;
    static final int ACCOUNTS = 20_000;
    static final String MEMORY = "8M";

    /** What a child works on. */
    record Task(String directory, long seed) implements Serializable {}

    /** A teller's count of commits. The first of all is by {@link #STARTING}, just before the database opens. */
    record Receipt(int teller, long commits) implements Serializable {
        static final int STARTING = -1;
    }

    private BankProcess() {}

    public static void main(String[] args) throws Exception {
        Child.serve(args, Task.class, task -> {
            Child.report(new Receipt(Receipt.STARTING, 0));
            try (Connection connection = connect(task.directory)) {
                IntStream.range(0, TELLERS)
                        .forEach(teller -> Thread.ofPlatform().start(() -> tell(task, teller)));
                administer(connection.createStatement(), new Random(task.seed));
            }
        });
    }

    static Connection connect(String directory) throws SQLException {
        return DriverManager.getConnection("jdbc:thermocline:" + directory + "?memory=" + MEMORY);
    }

    /** The accounts take more than the memory. */
    static void create(Statement statement) throws SQLException {
        statement.execute("CREATE DISK TABLESPACE slow");
        statement.execute("CREATE MEMORY TABLESPACE fast");
        statement.execute(
                "CREATE TABLE tellers TABLESPACE fast AS SELECT n AS id, 0::bigint AS commits FROM generate_series(0, "
                        + (TELLERS - 1) + ") n");
        statement.execute(
                "CREATE TABLE accounts (id int PRIMARY KEY, balance bigint, transfers bigint, note text) PARTITION BY RANGE (id)"
                        + " (PARTITION few VALUES LESS THAN (500), PARTITION rest VALUES DEFAULT)");
        statement.execute("INSERT INTO accounts SELECT n, 0, 0, repeat(md5(n::text), 16) FROM generate_series(0, "
                + (ACCOUNTS - 1) + ") n");
        statement.execute("CREATE INDEX ON accounts (balance)");
    }

    private static void tell(Task task, int teller) {
        Random random = new Random(task.seed + teller);
        try (Connection connection = connect(task.directory);
                PreparedStatement book = connection.prepareStatement(
                        "UPDATE accounts SET balance = balance + ?, transfers = transfers + 1 WHERE id = ?");
                PreparedStatement count = connection.prepareStatement(
                        "UPDATE tellers SET commits = commits + 1 WHERE id = " + teller + " RETURNING commits")) {
            connection.setAutoCommit(false);
            while (true) {
                // The lower id first, so that there is no deadlock.
                int low = random.nextInt(random.nextBoolean() ? 1000 : ACCOUNTS - 1);
                int amount = random.nextInt(1, 100);
                book(book, low, amount);
                book(book, random.nextInt(low + 1, ACCOUNTS), -amount);
                try (ResultSet row = count.executeQuery()) {
                    row.next();
                    Receipt receipt = new Receipt(teller, row.getLong(1));
                    connection.commit();
                    Child.report(receipt);
                }
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void book(PreparedStatement book, int account, int amount) throws SQLException {
        book.setInt(1, amount);
        book.setInt(2, account);
        book.executeUpdate();
    }

    private static void administer(Statement statement, Random random) throws SQLException {
        while (true) {
            statement.execute(
                    random.nextBoolean()
                            ? "CHECKPOINT"
                            : "ALTER TABLE accounts MOVE PARTITION few TABLESPACE "
                                    + List.of("main", "slow", "fast").get(random.nextInt(3)));
        }
    }
}
