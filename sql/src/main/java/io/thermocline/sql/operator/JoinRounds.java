package io.thermocline.sql.operator;

import static java.util.Objects.requireNonNull;

import io.thermocline.sql.spill.Entries;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.HashTable;
import io.thermocline.sql.spill.Tape;
import io.thermocline.sql.spill.Workspace;
import io.thermocline.sql.type.ByteWriter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a hash join whose build side does not fit in memory.
 *
 * <p>Both sides are split sixteen ways by their keys' hash, and a batch that is still too large is split again. A batch
 * that splitting does not shrink, as when one key fills it, takes several rounds: all its probe rows meet each tableful
 * of its build rows, and a tape carries from round to round which of them have been matched.
 */
final class JoinRounds {
    private static final int BITS_PER_SPLIT = 4;
    private static final int MAX_SPLITS = Integer.SIZE / BITS_PER_SPLIT;
    private static final Entry MATCHED = mark(1);
    private static final Entry UNMATCHED = mark(0);

    /** Rows whose hashes agree in the bits of so many {@code splits}. */
    private record Batch(Tape build, Tape probe, int splits, boolean splittable) {
        void discard() {
            build.discard();
            probe.discard();
        }
    }

    private final JoinKind kind;
    private final Workspace workspace;
    private final HashTable table;
    private final Deque<Batch> waiting = new ArrayDeque<>();
    private @Nullable Split firstSplit;
    private @Nullable Batch batch;
    private Entries buildRows = Entries.NONE;
    /** The first of the batch's build rows that the table had no room for. */
    private @Nullable Entry overflow;

    private Entries probeRows = Entries.NONE;
    private @Nullable Tape marks;
    private @Nullable Tape earlierMarks;
    private Entries earlier = Entries.NONE;

    /** Takes over the rows of the full table, and then uses it for each round. */
    JoinRounds(JoinKind kind, Workspace workspace, HashTable table) {
        this.kind = kind;
        this.workspace = workspace;
        this.table = table;
        this.firstSplit = new Split(1);
        for (int number = 0; number < table.size(); number++) {
            addBuildRow(table.get(number));
        }
        table.clear();
    }

    private static Entry mark(int bytes) {
        ByteWriter out = new ByteWriter();
        out.writeFixed(0, bytes);
        return new Entry().view(out, bytes);
    }

    void addBuildRow(Entry row) {
        requireNonNull(firstSplit).addBuildRow(row);
    }

    /** Follows all build rows. */
    void addProbeRow(Entry row) {
        requireNonNull(firstSplit).addProbeRow(row);
    }

    /** Fills the table for the next round, if there is one. */
    boolean next() {
        if (firstSplit != null) {
            firstSplit.finish(Long.MAX_VALUE);
            firstSplit = null;
        }
        if (overflow != null) {
            fillTable();
        } else if (!nextBatch()) {
            return false;
        }
        probeRows = requireNonNull(batch).probe().reader();
        if (earlierMarks != null) {
            earlierMarks.discard();
        }
        earlierMarks = marks;
        earlier = marks == null ? Entries.NONE : marks.reader();
        marks = overflow == null ? null : new Tape(workspace);
        return true;
    }

    private boolean nextBatch() {
        if (batch != null) {
            batch.discard();
        }
        for (batch = waiting.poll(); batch != null; batch = waiting.poll()) {
            buildRows = batch.build().reader();
            overflow = buildRows.next();
            fillTable();
            if (overflow == null || !batch.splittable()) {
                return true;
            }
            table.clear();
            split(batch);
        }
        return false;
    }

    private void fillTable() {
        table.clear();
        while (overflow != null && table.tryAdd(overflow)) {
            overflow = buildRows.next();
        }
    }

    private void split(Batch large) {
        Split split = new Split(large.splits() + 1);
        large.build().reader().forEach(split::addBuildRow);
        large.probe().reader().forEach(split::addProbeRow);
        split.finish(large.build().size());
        large.discard();
    }

    @Nullable
    Entry nextProbeRow() {
        return probeRows.next();
    }

    /** Whether an earlier round matched the probe row just read. To be asked once for each. */
    boolean matchedEarlier() {
        Entry mark = earlier.next();
        return mark != null && mark.hasKeyOf(MATCHED);
    }

    /** Notes whether the probe row has been matched by now, and returns whether this was its last round. */
    boolean endProbeRow(boolean matched) {
        if (marks != null) {
            marks.add(matched ? MATCHED : UNMATCHED);
        }
        return marks == null;
    }

    private final class Split {
        private final int splits;
        private final Tape[] builds = new Tape[1 << BITS_PER_SPLIT];
        private final Tape[] probes = new Tape[builds.length];
        private boolean probing;

        Split(int splits) {
            this.splits = splits;
            Arrays.setAll(builds, _ -> new Tape(workspace));
            Arrays.setAll(probes, _ -> new Tape(workspace));
        }

        private int partOf(Entry row) {
            return (int) (row.hash() >>> (Long.SIZE - splits * BITS_PER_SPLIT)) & (builds.length - 1);
        }

        void addBuildRow(Entry row) {
            builds[partOf(row)].add(row);
        }

        void addProbeRow(Entry row) {
            if (!probing) {
                probing = true;
                Arrays.stream(builds).forEach(Tape::finish);
            }
            int part = partOf(row);
            if (builds[part].size() > 0 || kind.keepsUnmatched()) {
                probes[part].add(row);
            }
        }

        void finish(long buildRowsBefore) {
            for (int i = 0; i < builds.length; i++) {
                Batch part = new Batch(
                        builds[i], probes[i], splits, splits < MAX_SPLITS && builds[i].size() < buildRowsBefore);
                if (probes[i].size() > 0 || (kind == JoinKind.FULL && builds[i].size() > 0)) {
                    builds[i].finish();
                    probes[i].finish();
                    waiting.push(part);
                } else {
                    part.discard();
                }
            }
        }
    }
}
