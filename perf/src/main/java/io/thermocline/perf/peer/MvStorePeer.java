package io.thermocline.perf.peer;

import io.thermocline.Keys;
import io.thermocline.io.LocalDisk;
import io.thermocline.io.Sizes;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.LongDataType;
import org.jspecify.annotations.Nullable;

/** H2's MVStore with keys as numbers, which it compares fastest. It writes its changes out about once a second. */
final class MvStorePeer implements Peer {
    private final MVStore store;
    private final MVMap<Long, byte[]> rows;

    MvStorePeer(Path directory, long memoryBytes) {
        new LocalDisk().createDirectories(directory);
        store = new MVStore.Builder()
                .fileName(directory.resolve("rows.mv").toString())
                .cacheSize((int) (memoryBytes / Sizes.MIB))
                .open();
        rows = store.openMap(
                "rows",
                new MVMap.Builder<Long, byte[]>().keyType(LongDataType.INSTANCE).valueType(ByteArrayDataType.INSTANCE));
    }

    @Override
    public void load(List<Row> batch) {
        batch.forEach(row -> put(row.key(), row.value()));
    }

    @Override
    public void settle() {
        store.commit();
        store.sync();
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        // It hands out its own array, which an update must not change.
        byte[] value = rows.get(Keys.toLong(key));
        return value == null ? null : value.clone();
    }

    @Override
    public void put(byte[] key, byte[] value) {
        rows.put(Keys.toLong(key), value);
    }

    @Override
    public void scan(byte[] from, int count, Consumer<byte[]> values) {
        org.h2.mvstore.Cursor<Long, byte[]> cursor = rows.cursor(Keys.toLong(from));
        for (int i = 0; i < count && cursor.hasNext(); i++) {
            cursor.next();
            values.accept(cursor.getValue());
        }
    }
}
