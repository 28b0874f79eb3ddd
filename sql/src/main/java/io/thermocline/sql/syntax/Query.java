package io.thermocline.sql.syntax;

import io.thermocline.sql.SqlException;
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

    /** {@code SELECT terms FROM items}. */
    public static Query selecting(List<Term> terms, List<From> from) {
        int nowhere = SqlException.NO_POSITION;
        List<QueryBody.Item> items =
                terms.stream().map(term -> new QueryBody.Item(term, null)).toList();
        return new Query(
                With.NONE,
                new QueryBody.Select(false, List.of(), items, from, null, List.of(), null, List.of(), nowhere),
                List.of(),
                null,
                null,
                false,
                List.of(),
                nowhere);
    }
}
