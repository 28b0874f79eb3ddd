package io.thermocline.sql.schema;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Something with a name in a schema. Its id is never reused, and outlasts renaming. */
public sealed interface Relation extends Definition
        permits TableDef, ViewDef, VirtualTable, SequenceDef, IndexDef, PartitionTable {

    long schemaId();

    @Nullable
    String comment();

    /** The same relation in another schema, or with another name or comment. */
    Relation withLabels(long schemaId, String name, @Nullable String comment);

    /** The SQL that its definition holds. */
    default List<Formula> formulas() {
        return List.of();
    }

    /** The ids of the relations that its definition refers to. */
    default Set<Long> needs() {
        Set<Long> needed = new HashSet<>();
        formulas().forEach(formula -> formula.references().forEach(reference -> needed.add(reference.relationId())));
        if (this instanceof TableDef table) {
            table.foreignKeys().forEach(key -> needed.add(key.parentId()));
        } else if (this instanceof SequenceDef sequence && sequence.ownerTableId() != 0) {
            needed.add(sequence.ownerTableId());
        }
        return needed;
    }

    default boolean isTemporary() {
        return schemaId() == Dictionary.TEMPORARY.id();
    }

    /** By number, the dropped ones included. A partition has none of its own. */
    static List<ColumnDef> columnsOf(Relation relation) {
        return switch (relation) {
            case TableDef table -> table.columns();
            case ViewDef view -> view.columns();
            case VirtualTable table -> table.columns();
            case SequenceDef _, IndexDef _, PartitionTable _ -> List.of();
        };
    }
}
