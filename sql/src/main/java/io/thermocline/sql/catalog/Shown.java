package io.thermocline.sql.catalog;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.schema.ColumnDef;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.IndexDef;
import io.thermocline.sql.schema.Layout;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.PartitionTable;
import io.thermocline.sql.schema.Relation;
import io.thermocline.sql.schema.SequenceDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.ViewDef;
import io.thermocline.sql.schema.VirtualTable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A relation as a row of {@code pg_class}.
 *
 * @param table the one that it is, or that it is a partition or an index of
 */
record Shown(
        Relation relation,
        char kind,
        @Nullable TableDef table,
        @Nullable PartitionDef partition) {
    static Stream<Shown> all(Dictionary dictionary) {
        return dictionary.relations().stream().flatMap(relation -> switch (relation) {
            case TableDef table -> withParts(table);
            case ViewDef _, VirtualTable _ -> Stream.of(new Shown(relation, 'v', null, null));
            case SequenceDef _ -> Stream.of(new Shown(relation, 'S', null, null));
            case IndexDef _, PartitionTable _ -> Stream.empty();
        });
    }

    private static Stream<Shown> withParts(TableDef table) {
        boolean partitioned = isPartitioned(table);
        return Stream.of(
                        Stream.of(new Shown(table, partitioned ? 'p' : 'r', table, null)),
                        table.indexes().stream().map(index -> new Shown(index, partitioned ? 'I' : 'i', table, null)),
                        table.layout().partitions().stream()
                                .filter(_ -> partitioned)
                                .map(each -> new Shown(requireNonNull(each.relation()), 'r', table, each)))
                .flatMap(parts -> parts);
    }

    /**
     * Only if every partition can be named as a table, now and in future. Otherwise it is shown as a plain table, because
     * {@code pg_dump} reads the rows of a partitioned one from its partitions, and would silently miss some.
     */
    static boolean isPartitioned(TableDef table) {
        Layout layout = table.layout();
        return layout.partitioning() != null
                && !layout.hasInterval()
                && layout.partitions().stream().allMatch(each -> each.relation() != null);
    }

    long oid() {
        return Oids.of(relation.id());
    }

    boolean isTable() {
        return kind == 'r' || kind == 'p';
    }

    /** By number, the dropped ones included. Those of an index are numbered by their place in it. */
    List<ColumnDef> columns() {
        if (relation instanceof IndexDef index) {
            List<ColumnDef> all = requireNonNull(table).columns();
            return IntStream.range(0, index.parts().size())
                    .mapToObj(i -> {
                        ColumnDef column = all.get(index.parts().get(i).column());
                        return ColumnDef.plain(i, column.name(), column.type());
                    })
                    .toList();
        }
        return Relation.columnsOf(table == null ? relation : table);
    }

    List<PartitionDef> partitions() {
        return partition != null
                ? List.of(partition)
                : table != null ? table.layout().partitions() : List.of();
    }

    /** The stores of an index, or else of the rows. A partitioned table counts those of all its partitions. */
    List<Integer> stores() {
        Stream<PartitionDef> partitions = partitions().stream();
        if (relation instanceof IndexDef index) {
            return index.hasLocalTrees()
                    ? partitions.map(each -> each.storeOf(index)).toList()
                    : List.of(index.placement().store());
        }
        return partitions.map(PartitionDef::store).toList();
    }

    /** Null for anything but a relation. */
    static @Nullable Shown of(Dictionary dictionary, long oid) {
        return switch (Oids.relation(dictionary, oid)) {
            case null -> null;
            case TableDef table -> new Shown(table, isPartitioned(table) ? 'p' : 'r', table, null);
            case IndexDef index -> new Shown(index, 'i', dictionary.table(index.tableId()), null);
            case PartitionTable own ->
                new Shown(own, 'r', dictionary.table(own.tableId()), own.in(dictionary.table(own.tableId())));
            case Relation other -> new Shown(other, other instanceof SequenceDef ? 'S' : 'v', null, null);
        };
    }
}
