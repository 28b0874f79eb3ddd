package io.thermocline.sql.operator;

import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.HashTable;
import io.thermocline.sql.spill.Workspace;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link HashJoin} in <i>rounds</i>: a table of build rows, against which probe rows are run. If the build side
 * fits in memory there is one round, and the probe side streams. Otherwise {@link JoinRounds} takes both and deals them.
 */
final class HashJoiner implements Operator {
    private final HashJoin plan;
    private final JoinKind kind;
    private final Execution execution;
    private final Operator probe;
    private final Operator build;
    private final Packer probeRows;
    private final Packer buildRows;
    private final Workspace workspace;
    private final HashTable table;

    private @Nullable JoinRounds rounds;
    /** For a full join, the rows of the table that have been matched. */
    private @Nullable BitSet paired;

    private boolean started;
    private boolean probeWaiting;
    private boolean probesEnded;
    private boolean pairing;
    private boolean matched;
    private int candidate;
    private int leftover;

    HashJoiner(HashJoin plan, Execution execution) {
        this.plan = plan;
        this.kind = plan.kind();
        this.execution = execution;
        this.probe = execution.start(plan.probe());
        this.build = execution.start(plan.build());
        this.probeRows = Packer.probing(execution, plan.probeKeys(), plan.probeSlots());
        this.buildRows = Packer.grouping(execution, plan.buildKeys(), plan.buildSlots());
        this.workspace = execution.newWorkspace(plan);
        this.table = new HashTable(workspace);
    }

    @Override
    public void open() {
        release();
        started = false;
        probe.open();
    }

    @Override
    public boolean next() {
        if (!started && !start()) {
            return false;
        }
        while (!nextForProbes() && !nextLeftover()) {
            if (rounds == null || !rounds.next()) {
                return false;
            }
            startRound();
        }
        return true;
    }

    /** Reads the build side, and returns whether the join can have any rows. */
    private boolean start() {
        started = true;
        probeWaiting = probe.next();
        if (!probeWaiting && kind != JoinKind.FULL) {
            return false;
        }
        readBuildSide();
        if (rounds == null) {
            startRound();
            probesEnded = !probeWaiting;
            return table.size() > 0 || kind.keepsUnmatched();
        }
        for (; probeWaiting; probeWaiting = probe.next()) {
            rounds.addProbeRow(probeRows.row());
        }
        probe.close();
        boolean any = rounds.next();
        startRound();
        return any;
    }

    private void readBuildSide() {
        build.open();
        while (build.next()) {
            buildRows.key();
            if (buildRows.keyHasNull() && kind != JoinKind.FULL) {
                continue;
            }
            Entry row = buildRows.withSlots();
            if (rounds == null && !table.tryAdd(row)) {
                rounds = new JoinRounds(kind, workspace, table);
            }
            if (rounds != null) {
                rounds.addBuildRow(row);
            }
        }
        build.close();
    }

    private void startRound() {
        probesEnded = false;
        pairing = false;
        leftover = 0;
        paired = kind == JoinKind.FULL ? new BitSet() : null;
    }

    private boolean nextForProbes() {
        while (pairing || nextProbe()) {
            if (nextMatch() && kind != JoinKind.ANTI) {
                return true;
            }
            pairing = false;
            boolean lastChance = rounds == null || rounds.endProbeRow(matched);
            if (lastChance && !matched && kind.keepsUnmatched()) {
                execution.setNull(plan.buildSlots());
                return true;
            }
        }
        return false;
    }

    private boolean nextProbe() {
        Entry key = probesEnded ? null : nextProbeKey();
        if (key == null) {
            probesEnded = true;
            return false;
        }
        matched = rounds != null && rounds.matchedEarlier();
        candidate = matched && kind.needsOneMatch() ? HashTable.NONE : table.find(key);
        pairing = true;
        return true;
    }

    private @Nullable Entry nextProbeKey() {
        if (rounds != null) {
            Entry row = rounds.nextProbeRow();
            probeRows.restore(row);
            return row;
        }
        boolean found = probeWaiting || probe.next();
        probeWaiting = false;
        return found ? probeRows.key() : null;
    }

    private boolean nextMatch() {
        while (candidate != HashTable.NONE) {
            int number = candidate;
            candidate = table.findNext(number);
            buildRows.restore(table.get(number));
            if (plan.residual().test(execution)) {
                matched = true;
                if (paired != null) {
                    paired.set(number);
                }
                if (kind.needsOneMatch()) {
                    candidate = HashTable.NONE;
                }
                return true;
            }
        }
        return false;
    }

    /** The next build row of this round that a full join found no match for. */
    private boolean nextLeftover() {
        leftover = paired == null ? table.size() : paired.nextClearBit(leftover);
        if (leftover >= table.size()) {
            return false;
        }
        execution.setNull(plan.probeSlots());
        return buildRows.restore(table.get(leftover++));
    }

    @Override
    public void close() {
        probe.close();
        build.close();
        release();
    }

    private void release() {
        rounds = null;
        paired = null;
        table.clear();
        workspace.clear();
        probeRows.trim();
        buildRows.trim();
    }
}
