package io.thermocline.cli.demo;

import io.thermocline.Database;
import io.thermocline.Options;
import io.thermocline.Statistics;
import io.thermocline.io.Sizes;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Supplier;

/** The demo's four stages, and what it says about them. */
final class Demo {
    /** Enough to keep the SSD busy while others work on hot rows. */
    private static final int CLIENTS = 4;

    private static final int BAR_WIDTH = 40;

    private final Screen screen;
    private final Options options;
    private final long accounts;
    private final Duration trafficTime;
    private final LongAdder transactions = new LongAdder();

    Demo(Screen screen, Options options, long accounts, Duration trafficTime) {
        this.screen = screen;
        this.options = options;
        this.accounts = accounts;
        this.trafficTime = trafficTime;
    }

    void run(Path directory) throws InterruptedException {
        try (var ledger = new Ledger(accounts)) {
            try (Database database = Database.open(directory, options)) {
                introduce(database.statistics(), directory);
                Bank bank = Bank.create(database, ledger);

                screen.heading("1. Load the accounts");
                screen.line("  Partitions: " + Bank.PARTITIONS + ".");
                showProgress(bank::load);

                screen.heading("2. Run enquiries and transfers");
                screen.line(format(
                        "  One account in %d is hot, and these get %d%% of the traffic. Their pages would",
                        Bank.HOT_ONE_IN, Bank.HOT_PERCENT));
                screen.line("  not fit in memory, but the rows do. Commits are asynchronous.");
                showTraffic(database, bank, 0);

                screen.heading("3. Move the hot set");
                screen.line("  Other accounts are hot now. They rise into memory, and the old ones sink.");
                showTraffic(database, bank, Bank.HOT_ONE_IN / 2);

                screen.heading("4. Close, reopen and verify");
            }
            try (Database database = Database.open(directory, options)) {
                showProgress(new Bank(database, ledger)::verify);
            }
            screen.heading(
                    format("Every row is right after %,d transactions, and the books balance.", transactions.sum()));
        } finally {
            screen.eraseLive();
        }
    }

    private void introduce(Statistics statistics, Path directory) {
        screen.heading(format(
                "Thermocline: %,d accounts, %s of rows, %s of memory",
                accounts, Sizes.format(accounts * Account.ROW_BYTES), Sizes.format(statistics.memoryBytes())));
        screen.line("  In " + directory + ", until the demo ends.");
        if (!statistics.usesDirectIo()) {
            screen.line("  This file system refuses direct I/O, so its cache may serve the SSD reads.");
        }
    }

    private void showProgress(Consumer<LongPredicate> task) throws InterruptedException {
        long start = System.nanoTime();
        var done = new AtomicLong();
        try (Crew crew = Crew.start(
                1,
                self -> task.accept(rows -> {
                    done.set(rows);
                    return !self.isStopping();
                }))) {
            while (!crew.await(screen.refresh())) {
                screen.live(bar(done.get(), start));
            }
        }
        screen.line(bar(done.get(), start));
    }

    private String bar(long rows, long startNanos) {
        int filled = (int) (BAR_WIDTH * rows / accounts);
        return format(
                "  [%s%s] %,11d rows  %5.1f s",
                "#".repeat(filled), ".".repeat(BAR_WIDTH - filled), rows, secondsSince(startNanos));
    }

    private void showTraffic(Database database, Bank bank, int hotSet) throws InterruptedException {
        screen.line(Sample.HEADING);
        long start = System.nanoTime();
        Supplier<Sample> sampler = () -> new Sample(secondsSince(start), transactions.sum(), database.statistics());
        Sample previous = sampler.get();
        long ticks = Math.max(1, trafficTime.dividedBy(screen.refresh()));
        try (Crew crew = Crew.start(CLIENTS, self -> serveCustomers(self, bank, hotSet))) {
            for (long tick = 1; tick <= ticks && !crew.await(trafficTime.dividedBy(ticks)); tick++) {
                Sample sample = sampler.get();
                // The first line stays on the screen, to show how far the last has come.
                if (tick == 1 || tick == ticks) {
                    screen.line(sample.lineSince(previous));
                } else {
                    screen.live(sample.lineSince(previous));
                }
                previous = sample;
            }
        }
    }

    private void serveCustomers(Crew crew, Bank bank, int hotSet) {
        var random = new SplittableRandom();
        do {
            bank.serveCustomer(random, hotSet);
            transactions.increment();
        } while (!crew.isStopping());
    }

    private static double secondsSince(long startNanos) {
        return (System.nanoTime() - startNanos) / 1e9;
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
