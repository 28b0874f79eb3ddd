package io.thermocline.perf.ycsb;

import io.thermocline.Cursor;
import io.thermocline.Database;
import io.thermocline.Keys;
import io.thermocline.Table;
import io.thermocline.Transaction;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.Vector;
import org.jspecify.annotations.Nullable;
import site.ycsb.ByteArrayByteIterator;
import site.ycsb.ByteIterator;
import site.ycsb.DB;
import site.ycsb.Status;

/** YCSB's operations through the public API, each as one transaction. An exception ends the run, with its trace. */
public final class ThermoclineBinding extends DB {
    static final String TABLE = "usertable";

    private final Database database;
    private final Table table;

    /** The client calls this, once for each of its threads. */
    public ThermoclineBinding() {
        this(YcsbProcess.current().database());
    }

    ThermoclineBinding(Database database) {
        this.database = database;
        this.table = database.table(TABLE);
    }

    @Override
    public Status read(String tableName, String key, @Nullable Set<String> names, Map<String, ByteIterator> result) {
        byte[] value = table.get(Keys.of(key));
        if (value == null) {
            return Status.NOT_FOUND;
        }
        select(value, names, result);
        return Status.OK;
    }

    @Override
    @SuppressWarnings("NonApiType") // YCSB's signature.
    public Status scan(
            String tableName,
            String from,
            int count,
            @Nullable Set<String> names,
            Vector<HashMap<String, ByteIterator>> result) {
        int found = 0;
        try (Transaction transaction = database.begin();
                Cursor rows = transaction.scan(table, Keys.of(from), null)) {
            for (; found < count && rows.next(); found++) {
                HashMap<String, ByteIterator> record = new HashMap<>();
                select(rows.value(), names, record);
                result.add(record);
            }
        }
        // The client starts each scan at a key that exists.
        return found > 0 ? Status.OK : Status.NOT_FOUND;
    }

    @Override
    public Status update(String tableName, String key, Map<String, ByteIterator> changes) {
        byte[] keyBytes = Keys.of(key);
        try (Transaction transaction = database.begin()) {
            // Without the lock, two updates of different fields could undo each other.
            byte[] value = transaction.getForUpdate(table, keyBytes);
            if (value == null) {
                return Status.NOT_FOUND;
            }
            transaction.put(table, keyBytes, merge(Fields.decode(value), changes));
            transaction.commit();
            return Status.OK;
        }
    }

    @Override
    public Status insert(String tableName, String key, Map<String, ByteIterator> fields) {
        table.put(Keys.of(key), merge(new TreeMap<>(), fields));
        return Status.OK;
    }

    @Override
    public Status delete(String tableName, String key) {
        return table.delete(Keys.of(key)) ? Status.OK : Status.NOT_FOUND;
    }

    private static void select(byte[] value, @Nullable Set<String> names, Map<String, ByteIterator> result) {
        Fields.decode(value).forEach((name, contents) -> {
            if (names == null || names.contains(name)) {
                result.put(name, new ByteArrayByteIterator(contents));
            }
        });
    }

    private static byte[] merge(NavigableMap<String, byte[]> fields, Map<String, ByteIterator> changes) {
        changes.forEach((name, contents) -> fields.put(name, contents.toArray()));
        return Fields.encode(fields);
    }
}
