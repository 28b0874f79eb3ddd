package io.thermocline.catalog;

import io.thermocline.transaction.StoreKind;
import java.nio.ByteBuffer;

/**
 * A tablespace. Its catalog row is {@code int space | byte kind | long max bytes}, big-endian.
 *
 * @param space the page space that holds its trees
 */
public record TablespaceDefinition(String name, int space, StoreKind kind, long maxBytes) {
    public static final long UNLIMITED = Long.MAX_VALUE;
    public static final TablespaceDefinition MAIN = new TablespaceDefinition("main", 1, StoreKind.TIERED, UNLIMITED);

    byte[] encode() {
        return ByteBuffer.allocate(13)
                .putInt(space)
                .put((byte) kind.ordinal())
                .putLong(maxBytes)
                .array();
    }

    static TablespaceDefinition decode(String name, byte[] row) {
        ByteBuffer in = ByteBuffer.wrap(row);
        return new TablespaceDefinition(name, in.getInt(), StoreKind.values()[in.get()], in.getLong());
    }
}
