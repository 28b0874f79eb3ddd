package io.thermocline.sql.operator;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Frame;
import io.thermocline.sql.expression.SortKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Skips {@code offset} rows and returns {@code count}, and asks for no row that it does not need.
 *
 * @param ties if not empty, further rows are returned while they equal the last one in these keys
 */
public record Limit(
        Plan input, @Nullable Expr offset, @Nullable Expr count, List<SortKey> ties) implements Plan {
    static final long ALL = Long.MAX_VALUE;

    /** A limit, as a {@link Sort} below it knows it. Both must have one value for as long as the sort is open. */
    public record Bounds(@Nullable Expr offset, Expr count) {
        long rowsNeeded(Frame frame) {
            long sum = skipped(offset, frame) + wanted(count, frame);
            return sum < 0 ? ALL : sum;
        }
    }

    private static long skipped(@Nullable Expr offset, Frame frame) {
        long rows = offset != null && offset.eval(frame) instanceof Long value ? value : 0;
        if (rows < 0) {
            throw new SqlException(SqlState.INVALID_OFFSET, "OFFSET must not be negative");
        }
        return rows;
    }

    private static long wanted(@Nullable Expr count, Frame frame) {
        long rows = count != null && count.eval(frame) instanceof Long value ? value : ALL;
        if (rows < 0) {
            throw new SqlException(SqlState.INVALID_LIMIT, "LIMIT must not be negative");
        }
        return rows;
    }

    @Override
    public Operator start(Execution execution) {
        return new Relay(execution.start(input)) {
            private final Packer tieKeys = new Packer(execution, ties, List.of());
            private final LastKey last = new LastKey();
            private long toSkip;
            private long left;
            private boolean wantsTies;

            @Override
            public void open() {
                toSkip = skipped(offset, execution);
                left = wanted(count, execution);
                wantsTies = left > 0 && !ties.isEmpty();
                if (left > 0) {
                    source.open();
                }
            }

            @Override
            public boolean next() {
                if (left == 0) {
                    return wantsTies && source.next() && last.matches(tieKeys.key());
                }
                for (; toSkip > 0; toSkip--) {
                    if (!source.next()) {
                        return false;
                    }
                }
                boolean found = source.next();
                if (found && --left == 0 && wantsTies) {
                    last.changeTo(tieKeys.key());
                }
                return found;
            }

            @Override
            public void close() {
                source.close();
                last.clear();
                tieKeys.trim();
            }
        };
    }

    @Override
    public List<Plan> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> describe() {
        return List.of("Limit");
    }
}
