package io.thermocline.sql.schema;

import io.thermocline.btree.ValueBuffer;
import io.thermocline.recovery.Storage;
import io.thermocline.sql.type.ByteReader;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.IsolationLevel;
import io.thermocline.transaction.RangeCursor;
import io.thermocline.transaction.TransactionSettings;
import io.thermocline.transaction.Txn;
import io.thermocline.transaction.View;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * SQL's rows in the catalog store.
 *
 * <pre>
 * key                  value
 * 03, long id          a definition: see DefinitionWriter
 * 04, long counter id  signed varint value, byte called
 * 05                   see Losses
 * </pre>
 *
 * Users' transactions write the first kind. The second is written only here, so that it never waits for one of them.
 */
final class CatalogRows implements Counter.Journal {
    private static final byte DEFINITION = 3;
    private static final byte POSITION = 4;

    private static final TransactionSettings UNSYNCED =
            new TransactionSettings(IsolationLevel.READ_COMMITTED, false, TransactionSettings.FOREVER);

    private final Storage storage;

    CatalogRows(Storage storage) {
        this.storage = storage;
    }

    /** Does work in a transaction of its own, whose commit waits for no sync. */
    void transact(Consumer<Txn> work) {
        Txn transaction = begin();
        try {
            work.accept(transaction);
            transaction.commit();
        } finally {
            transaction.rollback();
        }
    }

    Map<Long, Counter.Position> readPositions() {
        Map<Long, Counter.Position> positions = new HashMap<>();
        read(POSITION, (id, in) -> positions.put(id, new Counter.Position(in.readSignedVarint(), in.readByte() != 0)));
        return positions;
    }

    List<Definition> readDefinitions(Map<Long, Counter.Position> positions) {
        List<Definition> definitions = new ArrayList<>();
        read(DEFINITION, (id, in) -> definitions.add(DefinitionReader.read(id, in, positions)));
        return definitions;
    }

    private void read(byte kind, BiConsumer<Long, ByteReader> rows) {
        transact(transaction -> {
            try (View view = transaction.latest()) {
                RangeCursor cursor =
                        view.scan(storage.catalogStore(), new byte[] {kind}, new byte[] {(byte) (kind + 1)}, false);
                ValueBuffer value = new ValueBuffer();
                while (cursor.next()) {
                    cursor.value(value);
                    rows.accept(ByteBuffer.wrap(cursor.key()).getLong(1), new ByteReader(value.toArray()));
                }
            }
        });
    }

    /** Null removes the definition. */
    void writeDefinition(Txn transaction, long id, @Nullable Definition definition) {
        if (definition == null) {
            transaction.erase(storage.catalogStore(), key(DEFINITION, id), false);
        } else {
            transaction.overwrite(storage.catalogStore(), key(DEFINITION, id), DefinitionWriter.write(definition));
        }
    }

    void writePosition(Txn transaction, long counterId, Counter.Position position) {
        ByteWriter out = new ByteWriter();
        out.writeSignedVarint(position.value());
        out.writeByte(position.called() ? 1 : 0);
        transaction.overwrite(storage.catalogStore(), key(POSITION, counterId), out.toArray());
    }

    @Override
    public long store(long counterId, Counter.Position position) {
        transact(transaction -> writePosition(transaction, counterId, position));
        return storage.log().endPosition();
    }

    void erasePosition(Txn transaction, long counterId) {
        transaction.erase(storage.catalogStore(), key(POSITION, counterId), false);
    }

    private static byte[] key(byte kind, long id) {
        return ByteBuffer.allocate(1 + Long.BYTES).put(kind).putLong(id).array();
    }

    Txn begin() {
        return storage.transactions().begin(UNSYNCED);
    }
}
