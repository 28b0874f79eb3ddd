package io.thermocline.cli.shell;

import io.thermocline.catalog.TablespaceDefinition;
import io.thermocline.sql.schema.Access;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.Partitioning;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.sql.system.PartitionText;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What {@code \d} says of where a table and its indexes are. It leaves out what is as usual. */
final class Placements {
    private static final int MAX_PARTITIONS_SHOWN = 100;

    private final Map<Integer, String> tablespaces;
    private final ZoneId zone;

    Placements(Map<Integer, String> tablespaces, ZoneId zone) {
        this.tablespaces = tablespaces;
        this.zone = zone;
    }

    List<String> of(TableDef table) {
        Layout layout = table.layout();
        Partitioning partitioning = layout.partitioning();
        List<String> lines = new ArrayList<>();
        int space = partitioning == null ? layout.partitions().getFirst().space() : layout.space();
        if (partitioning != null || space != TablespaceDefinition.MAIN.space()) {
            lines.add("Tablespace: " + Identifiers.quote(nameOf(space)));
        }
        if (layout.access() != Access.READ_WRITE) {
            lines.add("Access:" + access(layout.access()));
        }
        if (partitioning != null) {
            PartitionText text = new PartitionText(table, zone);
            lines.add("Partition key: " + text.key(partitioning)
                    + (partitioning.rowMovement() ? "" : " DISABLE ROW MOVEMENT"));
            lines.addAll(Descriptions.section(
                    "Lifecycle:", partitioning.lifecycle().stream().map(rule -> text.rule(rule, this::nameOf))));
            lines.addAll(Descriptions.section("Partitions:", partitions(text)));
        }
        return lines;
    }

    private Stream<String> partitions(PartitionText text) {
        List<PartitionDef> all = text.inOrder();
        Stream<String> shown = all.stream()
                .limit(MAX_PARTITIONS_SHOWN)
                .map(partition -> Identifiers.quote(partition.name()) + " " + text.bounds(partition)
                        + tablespace(partition.space()) + access(partition.access()));
        int more = all.size() - MAX_PARTITIONS_SHOWN;
        return more <= 0 ? shown : Stream.concat(shown, Stream.of("and " + more + " more, which sys.partitions lists"));
    }

    /** What follows an index's columns. */
    String of(IndexDef index) {
        IndexDef.Placement placement = index.placement();
        return (placement.global() ? " GLOBAL" : "")
                + (placement.space() == IndexDef.Placement.WITH_DATA ? "" : tablespace(placement.space()))
                + (placement.ready() ? "" : " (being built)");
    }

    private static String access(Access access) {
        return access == Access.READ_WRITE ? "" : " " + access.name().replace('_', ' ');
    }

    private String tablespace(int space) {
        return " TABLESPACE " + Identifiers.quote(nameOf(space));
    }

    /** It may have been dropped since the definitions were read. */
    private String nameOf(int space) {
        return tablespaces.getOrDefault(space, "?");
    }
}
