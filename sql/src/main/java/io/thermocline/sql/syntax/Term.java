package io.thermocline.sql.syntax;

import io.thermocline.sql.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it was written. {@code BETWEEN} and special function syntax have their plain meaning spelt out. */
public sealed interface Term {
    /** An index into the statement's text: that of the operator, if there is one. */
    int position();

    /** A number of the smallest type that holds it, a boolean, or a string or NULL of unknown type. */
    record Literal(@Nullable Object value, SqlType type, int position) implements Term {}

    /** {@code $1} or the first {@code ?} has index 0. */
    record Parameter(int index, int position) implements Term {}

    record Column(@Nullable QualifiedName table, String name, int position) implements Term {}

    /** {@code *} or {@code t.*}, in a select list. */
    record Star(@Nullable QualifiedName table, int position) implements Term {}

    /** The word {@code DEFAULT} in place of a value. */
    record Default(int position) implements Term {}

    /** A prefix or infix operator, comparisons included. {@code !=} is {@code <>} and {@code LIKE} is {@code ~~}. */
    record Operation(String symbol, List<Term> operands, int position) implements Term {}

    /** A whole chain of {@code AND}s. */
    record And(List<Term> operands, int position) implements Term {}

    record Or(List<Term> operands, int position) implements Term {}

    /** Also stands for the {@code NOT} in {@code NOT IN}, {@code IS NOT TRUE} and {@code NOT BETWEEN}. */
    record Not(Term operand, int position) implements Term {}

    /** Negation is part of it, because for a row {@code IS NOT NULL} is not the opposite of {@code IS NULL}. */
    record IsNull(Term operand, boolean negated, int position) implements Term {}

    /** {@code IS TRUE}, {@code IS FALSE} or, for null, {@code IS UNKNOWN}. */
    record IsTruth(Term operand, @Nullable Boolean truth, int position) implements Term {}

    record IsDistinct(Term left, Term right, int position) implements Term {}

    record Between(Term operand, Term low, Term high, boolean symmetric, int position) implements Term {}

    record InList(Term operand, List<Term> values, int position) implements Term {}

    /** {@code x op ANY (query)} or {@code ALL}. {@code IN (query)} is {@code = ANY}. */
    record QuantifiedQuery(Term operand, String symbol, boolean all, Query query, int position) implements Term {}

    record QuantifiedArray(Term operand, String symbol, boolean all, Term array, int position) implements Term {}

    record Exists(Query query, int position) implements Term {}

    record Subquery(Query query, int position) implements Term {}

    /** {@code ARRAY(query)}. */
    record ArrayQuery(Query query, int position) implements Term {}

    record Array(List<Term> elements, int position) implements Term {}

    /** {@code (value).name}. */
    record Field(Term operand, String name, int position) implements Term {}

    record Row(List<Term> fields, int position) implements Term {}

    /** {@code CAST}, {@code ::}, or a typed literal such as {@code DATE '2026-01-01'}. */
    record Cast(Term operand, SqlType type, int position) implements Term {}

    record Case(
            @Nullable Term operand,
            List<When> branches,
            @Nullable Term otherwise,
            int position) implements Term {}

    record When(Term condition, Term result) {}

    /**
     * A call of any kind of function. {@code count(*)} has a {@link Star} for its argument.
     *
     * @param order inside the parentheses, or else that of {@code WITHIN GROUP}
     */
    record Call(
            QualifiedName function,
            List<Term> arguments,
            boolean distinct,
            List<Query.Order> order,
            boolean withinGroup,
            @Nullable Term filter,
            @Nullable WindowClause over)
            implements Term {
        @Override
        public int position() {
            return function.position();
        }
    }
}
