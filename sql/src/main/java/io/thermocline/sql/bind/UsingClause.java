package io.thermocline.sql.bind;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Coalesce;
import io.thermocline.sql.expression.Comparison;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.expression.Junction;
import io.thermocline.sql.syntax.From;
import io.thermocline.sql.syntax.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The condition and the columns of a {@code USING} or {@code NATURAL} join. */
final class UsingClause {
    private final List<Expr> equalities = new ArrayList<>();
    private final List<Field> merged = new ArrayList<>();
    private final List<Field> left;
    private final List<Field> right;
    private final Scope scope;

    UsingClause(From.Join join, List<Field> leftFields, List<Field> rightFields, Scope scope) {
        this.left = new ArrayList<>(leftFields);
        this.right = new ArrayList<>(rightFields);
        this.scope = scope;
        List<Name> names = join.natural()
                ? leftFields.stream()
                        .map(Field::name)
                        .filter(name -> rightFields.stream()
                                .anyMatch(field -> field.name().equals(name)))
                        .map(name -> new Name(name, join.position()))
                        .toList()
                : join.using();
        for (Name name : names) {
            try {
                merge(name.text(), join.type());
            } catch (SqlException e) {
                throw e.at(name.position());
            }
        }
    }

    Expr condition() {
        return Junction.and(equalities);
    }

    /** The shared columns, each once, and then the others. */
    List<Field> fields() {
        return Stream.of(merged, left, right).flatMap(List::stream).toList();
    }

    private void merge(String name, From.JoinType type) {
        if (Namespace.find(merged, name) != null) {
            throw new SqlException(
                    SqlState.DUPLICATE_COLUMN, "column name \"" + name + "\" appears more than once in USING clause");
        }
        Field one = take(left, name, "left");
        Field other = take(right, name, "right");
        Coercions coercions = scope.compilation.coercions;
        List<Expr> values = coercions.unified(List.of(one.value(), other.value()), "JOIN/USING");
        equalities.add(new Operators(coercions).compare(Comparison.Test.EQUAL, one.value(), other.value()));
        merged.add(
                switch (type) {
                    case INNER, LEFT -> one.withValue(values.getFirst());
                    case RIGHT -> other.withValue(values.getLast());
                    case FULL ->
                        new Field(name, new Coalesce(values, values.getFirst().type()));
                });
    }

    private Field take(List<Field> fields, String name, String side) {
        Field field = Namespace.find(fields, name);
        if (field == null) {
            throw new SqlException(
                    SqlState.UNDEFINED_COLUMN,
                    "column \"" + name + "\" specified in USING clause does not exist in " + side + " table");
        }
        scope.names.noteUse(field);
        fields.remove(field);
        return field;
    }
}
