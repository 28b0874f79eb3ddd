package io.thermocline.sql.schema;

import org.jspecify.annotations.Nullable;

/**
 * A partition that PostgreSQL's syntax made, as a relation. Its table holds it, as that does an index, so it comes and
 * goes with the partition, whose name it shares. It stands for {@code table PARTITION (name)}.
 */
public record PartitionTable(
        long id,
        long schemaId,
        String name,
        long tableId,
        @Nullable String comment) implements Relation {
    @Override
    public PartitionTable withLabels(long schemaId, String name, @Nullable String comment) {
        return new PartitionTable(id, schemaId, name, tableId, comment);
    }

    public PartitionDef in(TableDef table) {
        return table.layout().partitions().stream()
                .filter(partition ->
                        partition.relation() != null && partition.relation().id() == id)
                .findFirst()
                .orElseThrow();
    }
}
