package io.thermocline.sql.table;

import io.thermocline.sql.operator.Execution;
import io.thermocline.sql.type.ByteWriter;
import io.thermocline.transaction.View;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The partitions that one opening of a scan reads: those that pruning leaves, as the statement's view knows them. */
final class PartitionChoice {
    private final StoredTable table;
    private final Execution execution;
    private final Pruning pruning;
    private final Pruner pruner;
    private final long only;
    private final ByteWriter scratch = new ByteWriter();
    private final List<Partition> chosen = new ArrayList<>();
    private BitSet numbers = new BitSet();

    PartitionChoice(TableUse use, Pruning pruning, Execution execution) {
        this.table = use.table();
        this.execution = execution;
        this.only = use.partition();
        this.pruning = pruning;
        this.pruner = new Pruner(table, pruning);
    }

    /** Those of the latest definition, whatever the view. */
    List<Partition> prune() {
        chosen.clear();
        numbers = pruner.choose(table.partitions, execution);
        for (int i = numbers.nextSetBit(0); i >= 0; i = numbers.nextSetBit(i + 1)) {
            Partition partition = table.partitions.all.get(i);
            if (only == TableUse.WHOLE || partition.definition.id() == only) {
                chosen.add(partition);
            } else {
                numbers.clear(i);
            }
        }
        return chosen;
    }

    List<Partition> choose(View view) {
        History history = table.history;
        if (!table.isPartitioned() && history == null) {
            return table.partitions.all;
        }
        prune();
        if (history != null && (only == TableUse.WHOLE || chosen.stream().anyMatch(each -> each.isNewerThan(view)))) {
            history.rewind(
                    chosen,
                    view,
                    old -> !new Pruner(table, pruning).choose(old, execution).isEmpty());
        }
        return chosen;
    }

    /** Whether a row of a global index may be wanted. One that is not is left unread, as its tablespace may be offline. */
    boolean includes(Partition partition) {
        return !table.isPartitioned() || numbers.get(partition.number);
    }

    /** A retired partition may have rows from beyond the one that the statement names. */
    boolean admits(TableReader reader) {
        if (only == TableUse.WHOLE || reader.partition().number >= 0) {
            return true;
        }
        Partition home = table.partitions.route(table.partitions.keyOf(reader.row, scratch));
        return home != null && home.definition.id() == only;
    }
}
