package io.thermocline.sql.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An index. That of the primary key orders each partition's rows. A key's constraint has the name of its index. */
public record IndexDef(
        long id,
        long schemaId,
        String name,
        long tableId,
        Role role,
        List<Part> parts,
        Placement placement,
        @Nullable String comment)
        implements Relation {

    public enum Role {
        PRIMARY_KEY,
        UNIQUE_CONSTRAINT,
        UNIQUE_INDEX,
        PLAIN
    }

    public record Part(int column, boolean descending, boolean nullsFirst) {}

    /**
     * Where the entries are.
     *
     * @param space their tablespace, or {@link #WITH_DATA}
     * @param global all partitions share one tree, in {@code store}. Otherwise each has its own
     * @param filledBy the transaction that built it from older rows, or 0. A snapshot that predates that must not read it. Not stored
     * @param ready false while it is being built online: it is then written, but not read
     */
    public record Placement(int space, boolean global, int store, long filledBy, boolean ready) {
        public static final int WITH_DATA = 0;

        public static Placement unbuilt(int space, boolean global) {
            return new Placement(space, global, Layout.UNBUILT, 0, true);
        }

        public Placement withStore(int store) {
            return new Placement(space, global, store, filledBy, ready);
        }

        public Placement withProgress(long filledBy, boolean ready) {
            return new Placement(space, global, store, filledBy, ready);
        }
    }

    public boolean isUnique() {
        return role != Role.PLAIN;
    }

    public List<Integer> columns() {
        return parts.stream().map(Part::column).toList();
    }

    public boolean isConstraint() {
        return role == Role.PRIMARY_KEY || role == Role.UNIQUE_CONSTRAINT;
    }

    /** Whether each partition has a tree for it, besides that of its rows. */
    public boolean hasLocalTrees() {
        return !placement.global && role != Role.PRIMARY_KEY;
    }

    @Override
    public IndexDef withLabels(long schemaId, String name, @Nullable String comment) {
        return new IndexDef(id, schemaId, name, tableId, role, parts, placement, comment);
    }

    public IndexDef withPlacement(Placement placement) {
        return new IndexDef(id, schemaId, name, tableId, role, parts, placement, comment);
    }
}
