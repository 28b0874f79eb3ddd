package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Slot;
import io.thermocline.sql.spill.Entries;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.LookupTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of the input whose {@code buildKeys} equal the outer values {@code probeKeys}, in the input's order. The
 * first opening only filters. A second, with the same values in {@code dependsOn}, builds a table for all that follow.
 */
public record HashLookup(
        Plan input, List<Expr> buildKeys, List<Expr> probeKeys, List<Slot> carried, List<Slot> dependsOn)
        implements Plan {
    @Override
    public Operator start(Execution execution) {
        return new Lookups(this, execution);
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return PlanText.describe("Hash Lookup", PlanText.equalities("Hash Cond", buildKeys, probeKeys));
    }

    private static final class Lookups extends Relay {
        private final Execution execution;
        private final Packer rows;
        private final Packer probes;
        private final Dependence dependence;
        private final LookupTable table;
        private final LastKey sought = new LastKey();
        private boolean built;
        /** Null while filtering. */
        private @Nullable Entries matches;

        Lookups(HashLookup plan, Execution execution) {
            super(execution.start(plan.input()));
            this.execution = execution;
            this.rows = Packer.grouping(execution, plan.buildKeys(), plan.carried());
            this.probes = Packer.probing(execution, plan.probeKeys(), List.of());
            this.dependence = new Dependence(execution, plan.input(), plan.dependsOn());
            this.table = new LookupTable(execution.newWorkspace(plan));
            execution.atEndOfRun(() -> {
                dependence.forget();
                drop();
                sought.clear();
                rows.trim();
                probes.trim();
            });
        }

        @Override
        public void open() {
            execution.checkCancelled();
            Entry key = probes.key();
            if (probes.keyHasNull()) {
                matches = Entries.NONE;
            } else if (dependence.changed()) {
                drop();
                matches = null;
                sought.changeTo(key);
                source.open();
            } else {
                if (!built) {
                    build();
                }
                matches = table.find(key);
            }
        }

        private void build() {
            source.open();
            while (source.next()) {
                rows.key();
                if (!rows.keyHasNull()) {
                    table.add(rows.withSlots());
                }
            }
            source.close();
            table.compact();
            built = true;
        }

        @Override
        public boolean next() {
            if (matches != null) {
                return rows.restore(matches.next());
            }
            while (source.next()) {
                if (sought.matches(rows.key())) {
                    return true;
                }
            }
            return false;
        }

        private void drop() {
            table.clear();
            built = false;
        }
    }
}
