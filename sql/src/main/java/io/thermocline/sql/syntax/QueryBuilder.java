package io.thermocline.sql.syntax;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Collects the operands of a query's set operations, and the clauses that follow them. */
final class QueryBuilder {
    /** Operands of equal precedence. While the operator stays the same they join one node. */
    private static final class Run {
        private QueryBody body;
        private int height;
        private QueryBody.@Nullable SetOperation open;

        Run(QueryBody first, int height) {
            this.body = first;
            this.height = height;
        }

        void add(Token word, boolean all, QueryBody operand, int operandHeight) {
            QueryBody.SetOperator operator = GrammarSupport.constant(QueryBody.SetOperator.class, word);
            int position = word.getStartIndex();
            if (open == null || open.operator() != operator || open.all() != all) {
                open = new QueryBody.SetOperation(operator, all, new ArrayList<>(List.of(body)), position);
                body = open;
                height = Depth.above(height, position);
            }
            open.operands().add(operand);
            height = Math.max(height, Depth.above(operandHeight, position));
        }
    }

    /** A UNION or EXCEPT whose right operand may yet be extended by INTERSECT, which binds more tightly. */
    private record Waiting(Run left, Token word, boolean all) {}

    private final GrammarSupport parser;
    private final Depth depth;
    private final int outerHeight;
    private @Nullable Waiting waiting;
    private @Nullable Run intersections;
    private List<Query.Order> order = List.of();
    private @Nullable Term offset;
    private @Nullable Term limit;
    private boolean hasLimit;
    private boolean withTies;
    private final List<Query.Locking> locking = new ArrayList<>();
    private int position;

    QueryBuilder(GrammarSupport parser) {
        this.parser = parser;
        depth = parser.depth;
        outerHeight = depth.take();
    }

    void first(QueryBody operand) {
        position = operand.position();
        intersections = new Run(unwrapped(operand), depth.take());
    }

    /** As {@link #first}, for an operand that was finished before this builder began. */
    void resume(Query operand) {
        depth.report(outerHeight);
        first(operand);
    }

    void combine(Token word, boolean all, QueryBody operand) {
        if (word.getType() == SqlParser.INTERSECT) {
            requireNonNull(intersections).add(word, all, unwrapped(operand), depth.take());
        } else {
            waiting = new Waiting(combined(), word, all);
            intersections = new Run(unwrapped(operand), depth.take());
        }
    }

    private Run combined() {
        Run right = requireNonNull(intersections);
        if (waiting == null) {
            return new Run(right.body, right.height);
        }
        waiting.left.add(waiting.word, waiting.all, right.body, right.height);
        return waiting.left;
    }

    void order(Token word, List<Query.Order> keys) {
        if (!order.isEmpty() || hasLimit || offset != null || !locking.isEmpty()) {
            throw parser.syntaxError(word);
        }
        order = keys;
    }

    void limit(Token word, @Nullable Term count, boolean ties) {
        if (hasLimit) {
            throw parser.syntaxError(word);
        }
        hasLimit = true;
        limit = count;
        withTies = ties;
    }

    void offset(Token word, Term count) {
        if (offset != null) {
            throw parser.syntaxError(word);
        }
        offset = count;
    }

    void lock(Query.Locking clause) {
        locking.add(clause);
    }

    Query build(Query.With with) {
        Run whole = combined();
        depth.report(Math.max(outerHeight, Depth.above(Math.max(whole.height, depth.take()), position)));
        Query query = whole.body instanceof Query inner
                ? mergedWith(inner, with)
                : new Query(with, whole.body, order, offset, limit, withTies, locking, position);
        if (query.withTies() && query.order().isEmpty()) {
            throw SyntaxErrors.of("WITH TIES cannot be specified without ORDER BY clause", position);
        }
        return query;
    }

    /** Clauses inside and outside the parentheses of a lone operand belong to the same query, as in PostgreSQL. */
    private Query mergedWith(Query inner, Query.With with) {
        refuseBoth("WITH", !with.tables().isEmpty(), !inner.with().tables().isEmpty());
        refuseBoth("ORDER BY", !order.isEmpty(), !inner.order().isEmpty());
        refuseBoth("OFFSET", offset != null, inner.offset() != null);
        refuseBoth("LIMIT", hasLimit, inner.limit() != null);
        locking.addAll(0, inner.locking());
        return new Query(
                with.tables().isEmpty() ? inner.with() : with,
                inner.body(),
                order.isEmpty() ? inner.order() : order,
                offset == null ? inner.offset() : offset,
                hasLimit ? limit : inner.limit(),
                withTies || inner.withTies(),
                locking,
                position);
    }

    private void refuseBoth(String clause, boolean outside, boolean inside) {
        if (outside && inside) {
            throw SyntaxErrors.of("multiple " + clause + " clauses not allowed", position);
        }
    }

    /** Parentheses around a query without clauses leave no trace. */
    private static QueryBody unwrapped(QueryBody operand) {
        return operand instanceof Query query
                        && query.with().tables().isEmpty()
                        && query.order().isEmpty()
                        && query.offset() == null
                        && query.limit() == null
                        && query.locking().isEmpty()
                ? query.body()
                : operand;
    }
}
