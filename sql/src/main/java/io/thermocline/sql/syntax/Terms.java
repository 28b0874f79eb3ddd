package io.thermocline.sql.syntax;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes the terms whose tree differs from the way that they are written. */
final class Terms {
    private Terms() {}

    static Term call(String function, List<Term> arguments, int position) {
        return new Term.Call(
                new QualifiedName(null, function, position), arguments, false, List.of(), false, null, null);
    }

    /** What parentheses hold: one term is itself, and several are a row. */
    static Term single(List<Term> terms, int position) {
        return terms.size() == 1 ? terms.getFirst() : new Term.Row(terms, position);
    }

    static Term column(List<Name> parts, boolean star) {
        int position = parts.getFirst().position();
        if (star) {
            return new Term.Star(qualified(parts), position);
        }
        QualifiedName table = parts.size() == 1 ? null : qualified(parts.subList(0, parts.size() - 1));
        return new Term.Column(table, parts.getLast().text(), position);
    }

    static QualifiedName qualified(List<Name> parts) {
        int position = parts.getFirst().position();
        if (parts.size() > 2) {
            String name = parts.stream().limit(4).map(Name::text).collect(Collectors.joining("."));
            throw parts.size() == 3
                    ? new SqlException(
                                    SqlState.FEATURE_NOT_SUPPORTED,
                                    "cross-database references are not implemented: " + name)
                            .at(position)
                    : SyntaxErrors.of("improper qualified name (too many dotted names): " + name, position);
        }
        return new QualifiedName(
                parts.size() == 2 ? parts.getFirst().text() : null,
                parts.getLast().text(),
                position);
    }

    static Term overlaps(Term left, Term right, int position) {
        List<Term> ends = new ArrayList<>(period(left, "left"));
        ends.addAll(period(right, "right"));
        return call("overlaps", ends, position);
    }

    private static List<Term> period(Term term, String side) {
        if (term instanceof Term.Row row && row.fields().size() == 2) {
            return row.fields();
        }
        throw SyntaxErrors.of(
                "wrong number of parameters on " + side + " side of OVERLAPS expression", term.position());
    }

    /** {@code SET (a, b) = ...}. */
    static List<Change.Assignment> assignments(List<Name> columns, Term value) {
        if (value instanceof Term.Subquery) {
            return List.of(new Change.Assignment(columns, value));
        }
        if (!(value instanceof Term.Row row)) {
            throw new SqlException(
                            SqlState.FEATURE_NOT_SUPPORTED,
                            "source for a multiple-column UPDATE item must be a sub-SELECT or ROW() expression")
                    .at(value.position());
        }
        if (row.fields().size() != columns.size()) {
            throw SyntaxErrors.of("number of columns does not match number of values", row.position());
        }
        return IntStream.range(0, columns.size())
                .mapToObj(i -> new Change.Assignment(
                        List.of(columns.get(i)), row.fields().get(i)))
                .toList();
    }
}
