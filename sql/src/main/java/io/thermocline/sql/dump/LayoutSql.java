package io.thermocline.sql.dump;

import static io.thermocline.sql.syntax.Identifiers.quote;
import static java.util.stream.Collectors.joining;

import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.sql.schema.Access;
import io.thermocline.sql.schema.Bounds;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.system.PartitionText;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The clauses and statements that give a table its tablespaces, partitions, lifecycle and access modes. */
final class LayoutSql {
    private final Dictionary dictionary;
    private final TableDef table;
    private final Layout layout;
    private final IntFunction<String> tablespaces;
    private final PartitionText text;
    private final String alter;

    /** The partitions that {@code CREATE TABLE} lists, and those that statements of their own add. */
    private final List<PartitionDef> listed = new ArrayList<>();

    private final List<PartitionDef> added = new ArrayList<>();

    /** Ranges by {@code LESS THAN} start at the bottom. If the lowest has been detached, this stands in for it at first. */
    private @Nullable PartitionDef standIn;

    LayoutSql(Dictionary dictionary, TableDef table, IntFunction<String> tablespaces) {
        this.dictionary = dictionary;
        this.table = table;
        this.layout = table.layout();
        this.tablespaces = tablespaces;
        this.text = new PartitionText(table, ZoneOffset.UTC);
        this.alter = "ALTER TABLE " + dictionary.qualifiedName(table);
        if (layout.partitioning() != null) {
            divide(text.inOrder());
        }
    }

    private boolean isContiguous() {
        return layout.partitioning() != null && layout.partitioning().contiguous();
    }

    private void divide(List<PartitionDef> partitions) {
        Bounds.Edge reached = Bounds.Edge.MIN;
        if (isContiguous()
                && !partitions.isEmpty()
                && partitions.getFirst().bounds() instanceof Bounds.Range lowest
                && !isSame(lowest.from(), reached)) {
            standIn = PartitionDef.unbuilt(0, unusedName(), new Bounds.Range(reached, lowest.from()), layout.space());
            listed.add(standIn);
            reached = lowest.from();
        }
        for (PartitionDef partition : partitions) {
            boolean isListed = partition.relation() == null;
            if (isContiguous() && partition.bounds() instanceof Bounds.Range range) {
                isListed &= isSame(range.from(), reached);
                reached = isListed ? range.to() : reached;
            }
            (isListed ? listed : added).add(partition);
        }
    }

    private boolean isSame(Bounds.Edge one, Bounds.Edge other) {
        return text.edge(one).equals(text.edge(other));
    }

    private String unusedName() {
        String name = "detached";
        while (layout.find(name) != null || dictionary.find(table.schemaId(), name) != null) {
            name += "_";
        }
        return name;
    }

    /** What follows the columns in {@code CREATE TABLE}. */
    String clauses() {
        Partitioning partitioning = layout.partitioning();
        String home = layout.space() == TablespaceDefinition.MAIN.space() ? "" : in(layout.space());
        if (partitioning == null) {
            return home;
        }
        return home + (partitioning.rowMovement() ? "" : " DISABLE ROW MOVEMENT") + " PARTITION BY "
                + text.key(partitioning)
                + (listed.isEmpty()
                        ? ""
                        : listed.stream().map(this::listing).collect(joining(",\n    ", " (\n    ", "\n)")));
    }

    private String listing(PartitionDef partition) {
        String bounds = isContiguous() && partition.bounds() instanceof Bounds.Range range
                ? "VALUES LESS THAN " + text.edge(range.to())
                : text.bounds(partition);
        return "PARTITION " + quote(partition.name()) + " " + bounds + placeOf(partition);
    }

    /** To follow {@code CREATE TABLE}. */
    List<String> additions() {
        List<String> statements = new ArrayList<>();
        for (PartitionDef partition : added) {
            PartitionTable relation = partition.relation();
            String head = relation == null
                    ? alter + " ADD PARTITION " + quote(partition.name())
                    : "CREATE TABLE " + dictionary.qualifiedName(relation) + " PARTITION OF "
                            + dictionary.qualifiedName(table);
            statements.add(head + " " + text.bounds(partition) + placeOf(partition));
        }
        if (standIn != null) {
            statements.add(alter + " DETACH PARTITION " + standIn.name());
            statements.add(
                    "DROP TABLE " + quote(dictionary.schema(table.schemaId()).name()) + "." + standIn.name());
        }
        return statements;
    }

    /** For the very end, as these would get in the way of the rows. */
    List<String> restrictions() {
        List<String> statements = new ArrayList<>();
        Partitioning partitioning = layout.partitioning();
        if (partitioning != null) {
            text.inOrder().stream()
                    .filter(partition -> partition.access() != Access.READ_WRITE)
                    .forEach(partition -> statements.add(alter + " ACCESS PARTITION " + quote(partition.name()) + " "
                            + Words.of(partition.access())));
            if (!partitioning.lifecycle().isEmpty()) {
                statements.add(partitioning.lifecycle().stream()
                        .map(rule -> text.rule(rule, tablespaces))
                        .collect(joining(", ", alter + " SET LIFECYCLE (", ")")));
            }
        }
        if (layout.access() != Access.READ_WRITE) {
            statements.add(alter + " ACCESS " + Words.of(layout.access()));
        }
        return statements;
    }

    private String placeOf(PartitionDef partition) {
        return partition.space() == layout.space() ? "" : in(partition.space());
    }

    private String in(int space) {
        return " TABLESPACE " + quote(tablespaces.apply(space));
    }
}
