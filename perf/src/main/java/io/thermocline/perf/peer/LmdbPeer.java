package io.thermocline.perf.peer;

import io.thermocline.io.LocalDisk;
import io.thermocline.perf.workload.Rows;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.*;
import org.lmdbjava.Cursor;
import org.lmdbjava.Env;
import org.lmdbjava.Txn;

/** LMDB through direct buffers. Each thread keeps its read transaction, and renews it, as LMDB's manual advises. */
final class LmdbPeer implements Peer {
    private record Client(Txn<ByteBuffer> reader, ByteBuffer key, ByteBuffer value) {
        ByteBuffer key(byte[] bytes) {
            return key.clear().put(bytes).flip();
        }

        ByteBuffer value(byte[] bytes) {
            return value.clear().put(bytes).flip();
        }
    }

    /** Threads come and go with every turn, and each leaves its slot behind. */
    private static final int MAX_READERS = 32_768;

    private final Env<ByteBuffer> environment;
    private final Dbi<ByteBuffer> rows;

    @SuppressWarnings("ThreadLocalUsage") // There is one peer in a process.
    private final ThreadLocal<Client> clients = ThreadLocal.withInitial(this::newClient);

    LmdbPeer(Path directory, long memoryBytes) {
        new LocalDisk().createDirectories(directory);
        environment = Env.create()
                .setMapSize(2 * memoryBytes)
                .setMaxReaders(MAX_READERS)
                .open(directory.toFile(), EnvFlags.MDB_NOSYNC, EnvFlags.MDB_WRITEMAP, EnvFlags.MDB_NOTLS);
        rows = environment.openDbi((String) null, DbiFlags.MDB_CREATE);
    }

    private Client newClient() {
        Txn<ByteBuffer> reader = environment.txnRead();
        reader.reset();
        return new Client(reader, ByteBuffer.allocateDirect(Long.BYTES), ByteBuffer.allocateDirect(Rows.VALUE_BYTES));
    }

    @Override
    public void load(List<Row> batch) {
        Client client = clients.get();
        try (Txn<ByteBuffer> writer = environment.txnWrite()) {
            batch.forEach(
                    row -> rows.put(writer, client.key(row.key()), client.value(row.value()), PutFlags.MDB_APPEND));
            writer.commit();
        }
    }

    @Override
    public void settle() {
        environment.sync(true);
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
        Client client = clients.get();
        client.reader.renew();
        ByteBuffer value = rows.get(client.reader, client.key(key));
        byte[] copy = value == null ? null : copyOf(value);
        client.reader.reset();
        return copy;
    }

    private static byte[] copyOf(ByteBuffer bytes) {
        byte[] copy = new byte[bytes.remaining()];
        bytes.get(copy);
        return copy;
    }

    @Override
    public void put(byte[] key, byte[] value) {
        Client client = clients.get();
        rows.put(client.key(key), client.value(value));
    }

    @Override
    public void scan(byte[] from, int count, Consumer<byte[]> values) {
        Client client = clients.get();
        client.reader.renew();
        try (Cursor<ByteBuffer> cursor = rows.openCursor(client.reader)) {
            for (int i = 0;
                    i < count && (i == 0 ? cursor.get(client.key(from), GetOp.MDB_SET_RANGE) : cursor.next());
                    i++) {
                values.accept(copyOf(cursor.val()));
            }
        }
        client.reader.reset();
    }
}
