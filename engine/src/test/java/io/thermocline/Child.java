package io.thermocline;

import java.io.IOException;
import java.nio.file.Path;

/** Programs that the tests run in a JVM of their own, with no flags but a small heap. */
final class Child {
    static final Options OPTIONS = Options.defaults().withMemory("8M");
    static final int WRITERS = 4;
    static final int ROWS_PER_WRITER = 4000;
    static final int ROWS_PER_COMMIT = 20;

    private Child() {}

    static Process start(String program, Path directory) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return new ProcessBuilder(
                        java,
                        "-Xmx48m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName(),
                        program,
                        directory.toString())
                .redirectError(directory.resolveSibling("stderr").toFile())
                .start();
    }

    public static void main(String[] arguments) {
        if (arguments[0].equals("statements")) {
            HugeStatements.run(Path.of(arguments[1]));
            return;
        }
        try (Database database = Database.open(Path.of(arguments[1]), OPTIONS)) {
            Table table = database.findTable("t").orElseGet(() -> database.createTable("t"));
            if (arguments[0].equals("write")) {
                Rows.inParallel(WRITERS, Thread.ofPlatform(), writer -> writeUntilKilled(database, table, writer));
            } else if (arguments[0].equals("huge")) {
                runHugeTransactions(database, table);
            }
        }
    }

    /** The key of the {@code index}-th row of a writer's commit. Rows are overwritten in a cycle. */
    static byte[] key(int writer, long commit, int index) {
        return Keys.of((commit * ROWS_PER_COMMIT + index) * 7919 % ROWS_PER_WRITER * WRITERS + writer);
    }

    static byte[] counterKey(int writer) {
        return Keys.of(-1 - writer);
    }

    private static void writeUntilKilled(Database database, Table table, int writer) {
        byte[] counter = table.get(counterKey(writer));
        for (long commit = counter == null ? 0 : Keys.toLong(counter) + 1; commit < 100_000; commit++) {
            try (Transaction transaction = database.begin()) {
                for (int index = 0; index < ROWS_PER_COMMIT; index++) {
                    transaction.put(table, key(writer, commit, index), Rows.value(commit, 800));
                }
                transaction.put(table, counterKey(writer), Keys.of(commit));
                transaction.commit();
            }
            System.out.println(writer + " " + commit);
            if (commit % 100 == 25L * writer) {
                database.checkpoint();
            }
        }
    }

    /** Inserts ten times the heap in one transaction; then overwrites it all in another, and rolls that back. */
    private static void runHugeTransactions(Database database, Table table) {
        for (int round = 0; round < 2; round++) {
            try (Transaction transaction = database.begin()) {
                for (long key = 0; key < 480_000; key++) {
                    transaction.put(table, Keys.of(key), Rows.value(key + round, 1000));
                    if (round == 1 && key == 240_000) {
                        System.out.println("halfway");
                    }
                }
                if (round == 0) {
                    transaction.commit();
                }
            }
        }
    }
}
