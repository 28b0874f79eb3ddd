package io.thermocline.catalog;

import io.thermocline.transaction.StoreKind;
import java.nio.ByteBuffer;

/**
 * A tablespace. Its catalog row is {@code int space | byte kind | long max bytes | byte read only}, big-endian. Where its
 * files are, and whether it is online, concerns only this machine and is the page store's to record.
 *
 * @param space the page space that holds its trees
 */
public record TablespaceDefinition(String name, int space, StoreKind kind, long maxBytes, boolean readOnly) {
    public static final long UNLIMITED = Long.MAX_VALUE;
    public static final TablespaceDefinition MAIN =
            new TablespaceDefinition("main", 1, StoreKind.TIERED, UNLIMITED, false);

    TablespaceDefinition withName(String value) {
        return new TablespaceDefinition(value, space, kind, maxBytes, readOnly);
    }

    TablespaceDefinition withMaxBytes(long value) {
        return new TablespaceDefinition(name, space, kind, value, readOnly);
    }

    TablespaceDefinition withReadOnly(boolean value) {
        return new TablespaceDefinition(name, space, kind, maxBytes, value);
    }

    byte[] encode() {
        return ByteBuffer.allocate(14)
                .putInt(space)
                .put((byte) kind.ordinal())
                .putLong(maxBytes)
                .put((byte) (readOnly ? 1 : 0))
                .array();
    }

    static TablespaceDefinition decode(String name, byte[] row) {
        ByteBuffer in = ByteBuffer.wrap(row);
        return new TablespaceDefinition(name, in.getInt(), StoreKind.values()[in.get()], in.getLong(), in.get() != 0);
    }
}
