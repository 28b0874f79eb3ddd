package io.thermocline.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.recovery.Storage;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.nio.ByteBuffer;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The rows of the catalog store that are not SQL's. A key is one byte for its kind, then the name in UTF-8. */
record CatalogRows(Storage storage) {
    static final byte TABLESPACE = 1;
    static final byte TABLE = 2;

    /** Rows of this kind and above are SQL's definitions. */
    private static final byte FIRST_SQL_KIND = 3;

    /** Always synced: a definition that was lost would take synced rows with it. A caller's poll ends its waits. */
    private static final TransactionSettings SETTINGS =
            new TransactionSettings(IsolationLevel.READ_COMMITTED, true, ChronoUnit.FOREVER.getDuration());

    record Row(byte kind, String name, byte[] value) {}

    /** Tablespaces come first. */
    List<Row> all() {
        List<Row> all = new ArrayList<>();
        transact(reader -> {
            try (View view = reader.view()) {
                RangeCursor rows = view.scan(storage.catalogStore(), null, new byte[] {FIRST_SQL_KIND}, false);
                while (rows.next()) {
                    byte[] key = rows.key();
                    all.add(new Row(key[0], new String(key, 1, key.length - 1, UTF_8), rows.value()));
                }
            }
        });
        return all;
    }

    /** Runs {@code work} in a transaction of its own. */
    void transact(Consumer<Txn> work) {
        Txn transaction = storage.transactions().begin(SETTINGS);
        try {
            work.accept(transaction);
            transaction.commit();
        } finally {
            transaction.rollback();
        }
    }

    void put(Txn transaction, byte kind, String name, byte[] value) {
        transaction.overwrite(storage.catalogStore(), key(kind, name), value);
    }

    void delete(Txn transaction, byte kind, String name) {
        transaction.erase(storage.catalogStore(), key(kind, name), false);
    }

    private static byte[] key(byte kind, String name) {
        byte[] text = name.getBytes(UTF_8);
        return ByteBuffer.allocate(1 + text.length).put(kind).put(text).array();
    }
}
