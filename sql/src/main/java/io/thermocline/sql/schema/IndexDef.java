package io.thermocline.sql.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An index. That of the primary key is the table's own tree. A key's constraint has the name of its index. */
public record IndexDef(
        long id,
        long schemaId,
        String name,
        long tableId,
        Role role,
        List<Part> parts,
        Tree tree,
        @Nullable String comment)
        implements Relation {
    public enum Role {
        PRIMARY_KEY,
        UNIQUE_CONSTRAINT,
        UNIQUE_INDEX,
        PLAIN
    }

    public record Part(int column, boolean descending, boolean nullsFirst) {}

    public boolean isUnique() {
        return role != Role.PLAIN;
    }

    public List<Integer> columns() {
        return parts.stream().map(Part::column).toList();
    }

    public boolean isConstraint() {
        return role == Role.PRIMARY_KEY || role == Role.UNIQUE_CONSTRAINT;
    }

    @Override
    public IndexDef withLabels(long schemaId, String name, @Nullable String comment) {
        return new IndexDef(id, schemaId, name, tableId, role, parts, tree, comment);
    }

    public IndexDef withTree(Tree tree) {
        return new IndexDef(id, schemaId, name, tableId, role, parts, tree, comment);
    }
}
