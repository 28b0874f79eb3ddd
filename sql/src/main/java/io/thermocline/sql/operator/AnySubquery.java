package io.thermocline.sql.operator;

import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Subquery;
import io.thermocline.sql.spill.Entry;
import io.thermocline.sql.spill.LookupTable;
import io.thermocline.sql.spill.RowTape;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An {@code ANY} subquery: true if the test holds for some row, else unknown if it is unknown for some, else false.
 *
 * <p>The first evaluation for some outer values only scans, since they may never come again. A second keeps the rows:
 * hashed if the test is of equalities, and otherwise in a {@link Memo}.
 */
final class AnySubquery implements SubqueryRunner {
    private final Execution execution;
    private final Subplan subplan;
    private final boolean isVolatile;
    private final boolean correlated;
    private final Operator source;
    private final Dependence dependence;
    private final @Nullable Object[] values;
    private final KeptRows kept;

    private interface KeptRows {
        @Nullable
        Boolean test();

        void drop();
    }

    AnySubquery(Execution execution, Subquery subquery, Subplan subplan) {
        this.execution = execution;
        this.subplan = subplan;
        this.isVolatile = subquery.isVolatile();
        this.correlated = !subquery.outer().isEmpty();
        this.source = execution.start(subplan.plan());
        this.dependence = new Dependence(execution, subplan.plan(), subquery.outer());
        this.values = new Object[subplan.operands().size()];
        this.kept = subplan.equalities().isEmpty() ? new ListedRows() : new HashedRows();
        execution.atEndOfRun(() -> {
            source.close();
            dependence.forget();
            Arrays.fill(values, null);
            kept.drop();
        });
    }

    @Override
    public @Nullable Object evaluate(List<Expr> operands) {
        execution.set(subplan.operands(), execution.evalAll(operands, values));
        if (isVolatile) {
            return scan(source);
        }
        if (dependence.changed()) {
            kept.drop();
            if (correlated) {
                return scan(source);
            }
        }
        return kept.test();
    }

    private @Nullable Boolean scan(Operator rows) {
        Boolean result = false;
        rows.open();
        while (rows.next()) {
            if (!(subplan.test().eval(execution) instanceof Boolean truth)) {
                result = null;
            } else if (truth) {
                result = true;
                break;
            }
        }
        rows.close();
        return result;
    }

    private final class ListedRows implements KeptRows {
        private final Memo memo = new Memo(
                execution, subplan.plan(), new Branch(subplan.plan(), List.copyOf(subplan.outputs())), List.of());
        private final Operator rows = memo.scan(subplan.outputs());

        @Override
        public @Nullable Boolean test() {
            return scan(rows);
        }

        @Override
        public void drop() {
            memo.drop();
        }
    }

    /** The table finds an equal row. Whether a miss is unknown or false is decided by the rows on the two tapes. */
    private final class HashedRows implements KeptRows {
        private final Packer rows = Packer.grouping(
                execution, subplan.equalities().stream().map(Comparison::right).toList(), List.of());
        private final Packer probes = Packer.probing(
                execution, subplan.equalities().stream().map(Comparison::left).toList(), List.of());
        private final LookupTable table = new LookupTable(execution.newWorkspace(subplan.plan()));
        private final RowTape complete = execution.newTape(subplan.plan(), subplan.outputs());
        private final RowTape withNulls = execution.newTape(subplan.plan(), subplan.outputs());
        private final @Nullable Object[] row = new Object[subplan.outputs().size()];
        private boolean built;

        @Override
        public @Nullable Boolean test() {
            if (!built) {
                build();
            }
            if (table.find(probes.key()).next() != null) {
                return true;
            }
            boolean unknown = isUnknownForSome(withNulls) || (probes.keyHasNull() && isUnknownForSome(complete));
            return unknown ? null : false;
        }

        private void build() {
            source.open();
            while (source.next()) {
                Entry key = rows.key();
                if (table.addIfAbsent(key)) {
                    RowTape tape = rows.keyHasNull() ? withNulls : complete;
                    // With one column, any row of a tape tells as much as all.
                    if (tape.size() == 0 || subplan.equalities().size() > 1) {
                        tape.add(execution.evalAll(subplan.outputs(), row));
                    }
                }
            }
            source.close();
            table.compact();
            built = true;
        }

        private boolean isUnknownForSome(RowTape tape) {
            if (tape.size() == 0) {
                return false;
            }
            for (RowTape.Reader reader = tape.reader(); reader.next(row); ) {
                execution.checkCancelled();
                execution.set(subplan.outputs(), row);
                if (subplan.test().eval(execution) == null) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public void drop() {
            table.clear();
            complete.close();
            withNulls.close();
            rows.trim();
            probes.trim();
            Arrays.fill(row, null);
            built = false;
        }
    }
}
