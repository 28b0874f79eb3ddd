package io.thermocline.sql.table;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.operator.Operator;
import io.thermocline.sql.operator.Plan;
import io.thermocline.sql.type.ByteWriter;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A running {@link Pruning}. */
final class Pruner {
    private final StoredTable table;
    private final Pruning pruning;
    private final List<Pruner> parts;
    private final @Nullable KeyRanges ranges;
    private final BitSet chosen = new BitSet();
    private final ByteWriter scratch = new ByteWriter();
    private @Nullable Operator otherRows;

    Pruner(StoredTable table, Pruning pruning) {
        this.table = table;
        this.pruning = pruning;
        List<Pruning> inner = switch (pruning) {
            case Pruning.Every every -> every.parts();
            case Pruning.Any any -> any.parts();
            case Pruning.ByJoin join -> List.of(join.each());
            case Pruning.ByKey _ -> List.of();
        };
        this.parts = inner.stream().map(part -> new Pruner(table, part)).toList();
        this.ranges =
                pruning instanceof Pruning.ByKey key ? new KeyRanges(table.partitionKey(), key.range(), false) : null;
    }

    /** The numbers of the partitions to read, in a set that the next call overwrites. */
    BitSet choose(PartitionMap map, Execution frame) {
        chosen.clear();
        switch (pruning) {
            case Pruning.Every _ -> {
                chosen.set(0, map.all.size());
                parts.forEach(part -> chosen.and(part.choose(map, frame)));
            }
            case Pruning.Any _ -> parts.forEach(part -> chosen.or(part.choose(map, frame)));
            case Pruning.ByJoin join -> chooseByJoin(map, join.other(), frame);
            case Pruning.ByKey key -> chooseByKey(map, key.range(), requireNonNull(ranges), frame);
        }
        return chosen;
    }

    private void chooseByJoin(PartitionMap map, Plan other, Execution frame) {
        if (otherRows == null) {
            otherRows = frame.start(other);
        }
        try {
            otherRows.open();
            while (chosen.cardinality() < map.all.size() && otherRows.next()) {
                chosen.or(parts.getFirst().choose(map, frame));
            }
        } finally {
            otherRows.close();
        }
    }

    private void chooseByKey(PartitionMap map, KeyRange range, KeyRanges keys, Frame frame) {
        boolean whole = range.points().size() == table.partitionKey().parts().size();
        if (!keys.open(frame)) {
            return;
        }
        while (chosen.cardinality() < map.all.size() && keys.next()) {
            frame.environment.checkCancelled();
            if (whole) {
                Partition partition = map.route(map.keyOf(keys::point, scratch));
                if (partition != null) {
                    chosen.set(partition.number);
                }
            } else {
                map.addOverlapping(requireNonNull(keys.from()), requireNonNull(keys.to()), chosen);
            }
        }
    }
}
