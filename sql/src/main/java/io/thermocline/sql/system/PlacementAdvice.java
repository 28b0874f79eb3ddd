package io.thermocline.sql.system;

import static java.util.Objects.requireNonNull;

import io.thermocline.catalog.OpenTablespace;
import io.thermocline.catalog.TablespaceState;
import io.thermocline.io.Sizes;
import io.thermocline.sql.schema.Dictionary;
import io.thermocline.sql.schema.PartitionDef;
import io.thermocline.sql.schema.TableDef;
import io.thermocline.sql.schema.VirtualTable.Reading;
import io.thermocline.sql.syntax.Identifiers;
import io.thermocline.swizzling.Frames;
import io.thermocline.transaction.Store;
import io.thermocline.transaction.StoreKind;
import io.thermocline.transaction.Stores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** {@code sys.placement_advice}: the moves that the sampled heat calls for, to tablespaces that have room for them. */
final class PlacementAdvice {
    /** Fewer reads or misses than this say nothing about the load. */
    private static final long MIN_EVIDENCE = 100;

    /** Nobody reads a partition if the busiest has more than this many times its reads. */
    private static final long IDLE_RATIO = 1000;

    /** The second halving of heat comes at least one whole period after a store was made. */
    private static final int HALVINGS_AFTER_MOVE = 2;

    /** A partition with its local indexes, which move with it. */
    private record Candidate(TableDef table, PartitionDef partition, Usage usage) {}

    private final Instance instance;
    private final Stores stores;
    private final Dictionary dictionary;
    private final Map<Integer, OpenTablespace> online = new TreeMap<>();

    /** By tablespace, what the advice so far would add to it. */
    private final Map<Integer, Long> promisedBytes = new HashMap<>();

    private PlacementAdvice(Instance instance, Reading reading) {
        this.instance = instance;
        this.stores = instance.storage().transactions().stores();
        this.dictionary = reading.dictionary();
        instance.engine().catalog().tablespaces().stream()
                .filter(tablespace -> tablespace.state() == TablespaceState.ONLINE)
                .forEach(tablespace -> online.put(tablespace.space(), tablespace));
    }

    static SystemView view(Instance instance) {
        return SystemView.live("placement_advice", """
            schema_name table_name partition_name tablespace_name suggested_tablespace reason statement
            """, reading -> new PlacementAdvice(instance, reading).rows());
    }

    private Stream<Facts> rows() {
        List<Candidate> all = SystemView.all(dictionary, TableDef.class)
                .filter(table -> !table.isTemporary())
                .flatMap(table -> table.layout().partitions().stream()
                        .map(partition -> new Candidate(table, partition, Usage.of(stores, table.storesOf(partition)))))
                .toList();
        long mostReads =
                all.stream().mapToLong(each -> each.usage.reads()).max().orElse(0);
        long allMisses = all.stream().mapToLong(each -> each.usage.misses()).sum();
        List<Facts> rows = new ArrayList<>();
        for (Candidate each : all) {
            Usage usage = each.usage;
            if (isMovableFrom(StoreKind.MEMORY, each) && mostReads >= MIN_EVIDENCE && isIdle(each, mostReads)) {
                String reason = "it takes " + size(usage.bytes()) + " of memory, but had " + usage.reads()
                        + " reads lately, where the busiest partition had " + mostReads;
                propose(each, reason, StoreKind.TIERED, StoreKind.DISK).ifPresent(rows::add);
            } else if (isMovableFrom(StoreKind.DISK, each)
                    && usage.misses() >= MIN_EVIDENCE
                    && 2 * usage.misses() > allMisses) {
                String reason = "it had " + usage.misses() + " of the " + allMisses + " recent misses, and takes "
                        + size(usage.bytes()) + " on disk";
                propose(each, reason, StoreKind.MEMORY, StoreKind.TIERED).ifPresent(rows::add);
            }
        }
        return rows.stream();
    }

    private boolean isMovableFrom(StoreKind kind, Candidate each) {
        OpenTablespace home = online.get(each.partition.space());
        return home != null
                && home.definition().kind() == kind
                && each.usage.pages() > 0
                && each.table.layout().reshaping() == null;
    }

    /** A moved partition starts without heat, and must not be sent straight back for that. */
    private boolean isIdle(Candidate each, long mostReads) {
        Store rows = stores.find(each.partition.store());
        return each.usage.reads() * IDLE_RATIO < mostReads
                && rows != null
                && (each.partition.bornBy() == 0 || rows.heat().halvings() >= HALVINGS_AFTER_MOVE);
    }

    private Optional<Facts> propose(Candidate each, String reason, StoreKind... preferred) {
        long bytes = each.usage.bytes();
        Optional<OpenTablespace> target = Arrays.stream(preferred)
                .flatMap(kind ->
                        online.values().stream().filter(one -> one.definition().kind() == kind))
                .filter(tablespace -> hasRoom(tablespace, bytes))
                .findFirst();
        target.ifPresent(tablespace -> promisedBytes.merge(tablespace.space(), bytes, Long::sum));
        boolean plain = each.table.layout().partitioning() == null;
        return target.map(tablespace -> TableViews.naming(dictionary, each.table)
                .with("partition_name", plain ? null : each.partition.name())
                .with(
                        "tablespace_name",
                        requireNonNull(online.get(each.partition.space())).name())
                .with("suggested_tablespace", tablespace.name())
                .with("reason", reason)
                .with(
                        "statement",
                        "ALTER TABLE "
                                + Identifiers.quote(
                                        dictionary.schema(each.table.schemaId()).name())
                                + "." + Identifiers.quote(each.table.name())
                                + (plain ? " SET" : " MOVE PARTITION " + Identifiers.quote(each.partition.name()))
                                + " TABLESPACE " + Identifiers.quote(tablespace.name())));
    }

    /** Twice its size, since a copy's rows carry version headers at first and the partition should be able to grow. */
    private boolean hasRoom(OpenTablespace tablespace, long bytes) {
        long needed = 2 * (bytes + promisedBytes.getOrDefault(tablespace.space(), 0L));
        long freeMemory =
                instance.storage().budget().memoryTablespaceBytes() - stores.memoryPages() * Frames.PAGE_BYTES;
        return needed <= tablespace.definition().maxBytes() - tablespace.usedBytes()
                && (!tablespace.definition().kind().isInMemory() || needed <= freeMemory);
    }

    private static String size(long bytes) {
        return Sizes.format(bytes < 10 * Sizes.MIB ? bytes : bytes & -Sizes.MIB);
    }
}
