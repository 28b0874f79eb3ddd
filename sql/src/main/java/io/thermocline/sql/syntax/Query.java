package io.thermocline.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query with its outer clauses. {@code TABLE t} is {@code SELECT * FROM t}, and {@code LIMIT ALL} is no limit. */
public record Query(
        With with,
        QueryBody body,
        List<Order> order,
        @Nullable Term offset,
        @Nullable Term limit,
        boolean withTies,
        List<Locking> locking,
        int position)
        implements Statement, QueryBody {

    public record With(boolean recursive, List<CommonTable> tables) {
        public static final With NONE = new With(false, List.of());
    }

    /**
     * One item of {@code WITH}.
     *
     * @param body a query or a {@link Change}
     * @param materialized null if the text says neither
     */
    public record CommonTable(
            Name name, List<Name> columns, @Nullable Boolean materialized, Statement body) {}

    /** The parser fills in the default place of NULLs: as if they were greatest. */
    public record Order(Term term, boolean descending, boolean nullsFirst) {}

    /** {@code FOR UPDATE} and its kin. With no tables named, it covers all. */
    public record Locking(Strength strength, List<Name> tables, OnLocked onLocked, int position) {}

    public enum Strength {
        KEY_SHARE,
        SHARE,
        NO_KEY_UPDATE,
        UPDATE
    }

    public enum OnLocked {
        WAIT,
        NOWAIT,
        SKIP
    }
}
