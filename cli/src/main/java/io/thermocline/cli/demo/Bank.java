package io.thermocline.cli.demo;

import io.thermocline.Cursor;
import io.thermocline.Database;
import io.thermocline.Isolation;
import io.thermocline.Keys;
import io.thermocline.Partition;
import io.thermocline.Partitioning;
import io.thermocline.Table;
import io.thermocline.TablespaceKind;
import io.thermocline.Transaction;
import io.thermocline.cli.CommandException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The demo's table and its transactions. Long tasks tell {@code proceed} how many rows are done, and stop if it says no. */
final class Bank {
    static final String PARTITIONS = "house 1% in MEMORY, customers 89% TIERED, dormant 10% on DISK";

    /** One in this many of the accounts that are not dormant is hot. That is about every other page. */
    static final int HOT_ONE_IN = 32;

    static final int HOT_PERCENT = 95;

    private static final String TABLE = "accounts";
    private static final int BATCH_ROWS = 1000;

    private final Database database;
    private final Table table;
    private final Ledger ledger;

    Bank(Database database, Ledger ledger) {
        this.database = database;
        this.table = database.table(TABLE);
        this.ledger = ledger;
    }

    static Bank create(Database database, Ledger ledger) {
        database.createTablespace("ram", TablespaceKind.MEMORY);
        database.createTablespace("archive", TablespaceKind.DISK);
        database.createTable(
                TABLE,
                Partitioning.byRange(
                        Partition.lessThan("house", Keys.of(ledger.accounts() / 100))
                                .in("ram"),
                        Partition.lessThan("customers", Keys.of(firstDormant(ledger))),
                        Partition.otherwise("dormant").in("archive")));
        return new Bank(database, ledger);
    }

    private static long firstDormant(Ledger ledger) {
        return ledger.accounts() / 10 * 9;
    }

    void load(LongPredicate proceed) {
        long next = 0;
        while (proceed.test(next) && next < ledger.accounts()) {
            try (Transaction transaction = database.begin()) {
                for (long end = Math.min(next + BATCH_ROWS, ledger.accounts()); next < end; next++) {
                    transaction.put(table, Keys.of(next), Account.value(next, Account.OPENING_BALANCE));
                }
                transaction.commit();
            }
        }
    }

    /** One enquiry or one transfer. The hot accounts are those whose number leaves the remainder {@code hotSet}. */
    void serveCustomer(SplittableRandom random, int hotSet) {
        long one = pick(random, hotSet);
        long other = pick(random, hotSet);
        if (one == other || random.nextBoolean()) {
            requireRow(one, table.get(Keys.of(one)));
        } else {
            transfer(Math.min(one, other), Math.max(one, other), random.nextInt(-50, 51));
        }
    }

    private long pick(SplittableRandom random, int hotSet) {
        return random.nextInt(100) < HOT_PERCENT
                ? random.nextLong(firstDormant(ledger) / HOT_ONE_IN) * HOT_ONE_IN + hotSet
                : random.nextLong(ledger.accounts());
    }

    private void transfer(long lower, long higher, int amount) {
        try (Transaction transaction = database.begin()) {
            credit(transaction, lower, -amount);
            credit(transaction, higher, amount);
            transaction.commit();
        }
        ledger.add(lower, -amount);
        ledger.add(higher, amount);
    }

    private void credit(Transaction transaction, long account, int amount) {
        byte[] key = Keys.of(account);
        byte[] value = requireRow(account, transaction.getForUpdate(table, key));
        Account.setBalance(value, Account.balance(value) + amount);
        transaction.put(table, key, value);
    }

    private static byte[] requireRow(long account, byte @Nullable [] value) {
        if (value == null) {
            throw mismatch("account " + account + " is missing");
        }
        return value;
    }

    /** Fails unless the table holds exactly the ledger's rows, and all the money that the bank opened with. */
    void verify(LongPredicate proceed) {
        long account = 0;
        long total = 0;
        try (Transaction transaction = database.begin(Isolation.SNAPSHOT);
                Cursor rows = transaction.scan(table, null, null)) {
            while (rows.next()) {
                total += verifyRow(account, rows);
                if (!proceed.test(++account)) {
                    return;
                }
            }
        }
        if (account < ledger.accounts()) {
            throw mismatch("account " + account + " is missing");
        }
        if (total != account * Account.OPENING_BALANCE) {
            throw mismatch("the balances add up to " + total + ", not " + account * Account.OPENING_BALANCE);
        }
    }

    private long verifyRow(long account, Cursor row) {
        long found = Keys.toLong(row.key());
        if (found < account || found >= ledger.accounts()) {
            throw mismatch("account " + found + " should not be there");
        }
        if (found > account) {
            throw mismatch("account " + account + " is missing");
        }
        if (!Arrays.equals(row.value(), Account.value(account, ledger.balance(account)))) {
            throw mismatch(
                    "account " + account + " does not hold its details and a balance of " + ledger.balance(account));
        }
        return Account.balance(row.value());
    }

    private static CommandException mismatch(String what) {
        return new CommandException("verification failed: " + what);
    }
}
