package io.thermocline.perf.faults;

import io.thermocline.io.Sizes;
import io.thermocline.io.Uninterruptibly;
import io.thermocline.perf.faults.BankProcess.Receipt;
import io.thermocline.perf.harness.Workspace;
import io.thermocline.recovery.Budget;
import io.thermocline.recovery.Platform;
import io.thermocline.recovery.check.Finding;
import io.thermocline.recovery.check.Meter;
import io.thermocline.sql.check.Examination;
import io.thermocline.sql.spill.Spill;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** Kills one {@link BankProcess} after another on the same files, and audits the books. */
final class KillTrial {
    private static final int MAX_COMMITS_BEFORE_KILL = 600;
    private static final int MAX_MILLIS_INTO_OPENING = 700;

    private final Workspace workspace;
    private final Path directory;
    private final Random random;
    private final long[] acknowledged = new long[BankProcess.TELLERS];
    private int killsWhileOpening;

    KillTrial(Workspace workspace, long seed) {
        this.workspace = workspace;
        this.directory = workspace.data().resolve("bank" + seed);
        this.random = new Random(seed);
    }

    /** Returns how many further processes were killed as they opened the database. */
    int run(int kills) throws IOException, InterruptedException, SQLException {
        try (Connection connection = BankProcess.connect(directory.toString());
                Statement statement = connection.createStatement()) {
            BankProcess.create(statement);
        }
        for (int kill = 1; kill <= kills; kill++) {
            killUnderLoad();
            if (random.nextInt(8) == 0) {
                killWhileOpening();
            }
            if (kill % 10 == 0 || kill == kills) {
                check();
            }
            audit();
        }
        return killsWhileOpening;
    }

    private void killUnderLoad() throws IOException, InterruptedException {
        AtomicInteger left = new AtomicInteger(random.nextInt(2, MAX_COMMITS_BEFORE_KILL));
        runWhile(receipt -> {
            if (receipt.teller() != Receipt.STARTING) {
                acknowledged[receipt.teller()] = receipt.commits();
            }
            return left.decrementAndGet() > 0;
        });
    }

    private void killWhileOpening() throws IOException, InterruptedException {
        runWhile(_ -> {
            Uninterruptibly.sleep(TimeUnit.MILLISECONDS.toNanos(random.nextInt(MAX_MILLIS_INTO_OPENING)));
            return false;
        });
        killsWhileOpening++;
    }

    private void runWhile(Predicate<Receipt> goesOn) throws IOException, InterruptedException {
        workspace.runChildWhile(
                BankProcess.class,
                new BankProcess.Task(directory.toString(), random.nextLong()),
                Receipt.class,
                goesOn,
                System.out::println);
    }

    private void check() {
        Budget budget = Spill.withWorkMemory(Budget.of(Sizes.parse(BankProcess.MEMORY)));
        List<Finding> findings = new Examination(
                        directory, Path.of(directory + ".scratch"), Platform.local(), budget, Meter.NONE)
                .check();
        Violation.unless(findings.isEmpty(), () -> "after a kill, the check finds " + findings);
    }

    private void audit() throws SQLException {
        try (Connection connection = BankProcess.connect(directory.toString());
                Statement statement = connection.createStatement()) {
            long commits = 0;
            try (ResultSet tellers = statement.executeQuery("SELECT id, commits FROM tellers")) {
                while (tellers.next()) {
                    int teller = tellers.getInt(1);
                    long found = tellers.getLong(2);
                    Violation.unless(
                            found >= acknowledged[teller],
                            () -> "after a kill, a teller has " + found + " of " + acknowledged[teller]
                                    + " acknowledged commits");
                    acknowledged[teller] = found;
                    commits += found;
                }
            }
            try (ResultSet totals =
                    statement.executeQuery("SELECT count(*), sum(balance), sum(transfers) FROM accounts")) {
                totals.next();
                List<Long> found = List.of(totals.getLong(1), totals.getLong(2), totals.getLong(3));
                List<Long> expected = List.of((long) BankProcess.ACCOUNTS, 0L, 2 * commits);
                Violation.unless(
                        found.equals(expected),
                        () -> "after a kill, accounts, money and bookings are " + found + ", not " + expected);
            }
        }
    }
}
