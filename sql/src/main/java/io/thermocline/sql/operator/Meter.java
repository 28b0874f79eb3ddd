package io.thermocline.sql.operator;

import io.thermocline.sql.spill.Workspace;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What one plan did, for {@code EXPLAIN ANALYZE}. Its times include those of its inputs. */
final class Meter {
    private final Context context;
    private final boolean countsReads;
    private final List<Workspace> workspaces = new ArrayList<>();
    final Set<String> remarks = new LinkedHashSet<>();
    long loops;
    long rows;
    long nanos;
    long nanosToFirstRow;
    long hotReads;
    long coldReads;

    Meter(Context context, boolean countsReads) {
        this.context = context;
        this.countsReads = countsReads;
    }

    void watch(Workspace workspace) {
        workspaces.add(workspace);
    }

    long memoryBytes() {
        return workspaces.stream().mapToLong(Workspace::peakMemoryBytes).sum();
    }

    long diskBytes() {
        return workspaces.stream().mapToLong(Workspace::peakDiskBytes).sum();
    }

    Operator around(Operator operator) {
        return new Operator() {
            private boolean beforeFirstRow;

            @Override
            public void open() {
                loops++;
                beforeFirstRow = true;
                long start = begin();
                operator.open();
                end(start);
            }

            @Override
            public boolean next() {
                long start = begin();
                boolean found = operator.next();
                end(start);
                beforeFirstRow = false;
                rows += found ? 1 : 0;
                return found;
            }

            @Override
            public void close() {
                operator.close();
            }

            private long begin() {
                countReads(-1);
                return System.nanoTime();
            }

            private void end(long start) {
                long elapsed = System.nanoTime() - start;
                nanos += elapsed;
                nanosToFirstRow += beforeFirstRow ? elapsed : 0;
                countReads(1);
            }
        };
    }

    private void countReads(int sign) {
        if (countsReads) {
            hotReads += sign * context.transaction().hotReads();
            coldReads += sign * context.transaction().coldReads();
        }
    }
}
