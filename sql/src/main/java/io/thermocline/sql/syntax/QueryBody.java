package io.thermocline.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a query that makes rows. A {@link Query} here was in parentheses and has clauses of its own. */
public sealed interface QueryBody permits Query, QueryBody.Select, QueryBody.Values, QueryBody.SetOperation {
    int position();

    /** {@code distinctOn} is empty for a plain {@code DISTINCT}. */
    record Select(
            boolean distinct,
            List<Term> distinctOn,
            List<Item> items,
            List<From> from,
            @Nullable Term where,
            List<Term> groupBy,
            @Nullable Term having,
            List<NamedWindow> windows,
            int position)
            implements QueryBody {}

    record Item(Term term, @Nullable String alias) {}

    record NamedWindow(Name name, WindowClause window) {}

    record Values(List<List<Term>> rows, int position) implements QueryBody {}

    /** A whole chain of one operator, applied from left to right. */
    record SetOperation(SetOperator operator, boolean all, List<QueryBody> operands, int position)
            implements QueryBody {}

    enum SetOperator {
        UNION,
        INTERSECT,
        EXCEPT
    }
}
