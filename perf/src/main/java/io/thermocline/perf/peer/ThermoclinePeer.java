package io.thermocline.perf.peer;

import io.thermocline.Cursor;
import io.thermocline.Database;
import io.thermocline.Durability;
import io.thermocline.Options;
import io.thermocline.Table;
import io.thermocline.TablespaceKind;
import io.thermocline.Transaction;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One table, through the public API. */
final class ThermoclinePeer implements Peer {
    private final Database database;
    private final Table table;
    private final Path log;

    ThermoclinePeer(Path directory, long memoryBytes, TablespaceKind kind) {
        this.database = Database.open(
                directory, Options.defaults().withMemory(memoryBytes).withDurability(Durability.ASYNC));
        this.table = database.createTable(
                "rows", database.createTablespace("bench", kind).name());
        this.log = directory.resolve("log");
        if (!database.statistics().usesDirectIo()) {
            System.out.println("This file system refuses direct I/O, so the page cache adds to the memory budget.");
        }
    }

    @Override
    public void load(List<Row> rows) {
        try (Transaction transaction = database.begin()) {
            rows.forEach(row -> transaction.put(table, row.key(), row.value()));
            transaction.commit();
        }
    }

    @Override
    public void settle() {
        database.checkpoint();
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        return table.get(key);
    }

    @Override
    public void put(byte[] key, byte[] value) {
        table.put(key, value);
    }

    @Override
    public PeerCounters counters() {
        return PeerCounters.of(database.statistics());
    }

    @Override
    public boolean isLog(Path file) {
        return file.startsWith(log);
    }

    @Override
    public void scan(byte[] from, int count, Consumer<byte[]> values) {
        try (Transaction transaction = database.begin();
                Cursor rows = transaction.scan(table, from, null)) {
            for (int i = 0; i < count && rows.next(); i++) {
                values.accept(rows.value());
            }
        }
    }
}
