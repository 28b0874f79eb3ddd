package io.thermocline;

import io.thermocline.catalog.OpenTablespace;

/** A place for tables and partitions. Sizes count whole pages, and are those of the moment. */
public final class Tablespace {
    private final OpenTablespace open;

    Tablespace(OpenTablespace open) {
        this.open = open;
    }

    public String name() {
        return open.definition().name();
    }

    public TablespaceKind kind() {
        return TablespaceKind.valueOf(open.definition().kind().name());
    }

    /** The size at which puts are refused, or {@link Long#MAX_VALUE}. */
    public long maxBytes() {
        return open.definition().maxBytes();
    }

    public long usedBytes() {
        return open.usedBytes();
    }

    @Override
    public String toString() {
        return name();
    }
}
