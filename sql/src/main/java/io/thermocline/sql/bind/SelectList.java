package io.thermocline.sql.bind;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.expression.Expr;
import io.thermocline.sql.syntax.QueryBody;
import io.thermocline.sql.syntax.Term;
import io.thermocline.sql.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The items of a select list or of {@code RETURNING}, with every {@code *} spelt out. */
final class SelectList {
    static final int MAX_COLUMNS = 1664;

    private static final String UNNAMED = "?column?";

    private static final class Item {
        final String name;
        final Term term;

        @Nullable
        Field bound;

        Item(String name, Term term, @Nullable Field bound) {
            this.name = name;
            this.term = term;
            this.bound = bound;
        }
    }

    private final Scope scope;
    private final List<Item> items = new ArrayList<>();

    SelectList(List<QueryBody.Item> written, Scope scope) {
        this.scope = scope;
        for (QueryBody.Item item : written) {
            if (item.term() instanceof Term.Star star) {
                scope.expand(star).forEach(field -> items.add(new Item(field.name(), star, field)));
            } else {
                items.add(new Item(requireNonNullElse(item.alias(), nameOf(item.term())), item.term(), null));
            }
            if (items.size() > MAX_COLUMNS) {
                throw new SqlException(
                                SqlState.TOO_MANY_COLUMNS, "a select list may have at most " + MAX_COLUMNS + " columns")
                        .at(item.term().position());
            }
        }
    }

    int size() {
        return items.size();
    }

    Term term(int index) {
        return items.get(index).term;
    }

    /** An item is bound once, in the clause that first asks for it. */
    Field field(int index) {
        Item item = items.get(index);
        if (item.bound == null) {
            item.bound = item.term instanceof Term.Column column
                    ? TermBinder.at(column, () -> scope.resolve(column)).named(item.name)
                    : new Field(item.name, scope.terms.bind(item.term));
        }
        return item.bound;
    }

    List<Field> fields() {
        List<Field> fields = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            fields.add(field(i));
        }
        return fields;
    }

    /** The value of an item that serves as a key, and so needs a type. */
    Expr key(int index) {
        Field field = field(index);
        Expr value = Keys.comparable(scope.compilation.coercions.settled(field.value()));
        items.get(index).bound = field.withValue(value);
        return value;
    }

    /** The key that a term stands for: an item by its position or its name, or else an expression of its own. */
    Expr key(Term term, String clause, boolean itemsFirst) {
        return TermBinder.at(term, () -> {
            int index = indexOf(term, clause, itemsFirst);
            return index < 0 ? Keys.bind(term, scope) : key(index);
        });
    }

    private int indexOf(Term term, String clause, boolean itemsFirst) {
        if (term instanceof Term.Literal literal) {
            return position(literal, items.size(), clause);
        }
        if (!(term instanceof Term.Column column)
                || column.table() != null
                || (!itemsFirst && Namespace.find(scope.visible.fields(), column.name()) != null)) {
            return -1;
        }
        int found = -1;
        for (int i = 0; i < items.size(); i++) {
            if (items.get(i).name.equals(column.name())) {
                if (found >= 0 && !field(found).value().equals(field(i).value())) {
                    throw new SqlException(
                            SqlState.AMBIGUOUS_COLUMN, clause + " \"" + column.name() + "\" is ambiguous");
                }
                found = i;
            }
        }
        return found;
    }

    private static int position(Term.Literal literal, int count, String clause) {
        if (!(literal.value() instanceof Long number)) {
            throw new SqlException(SqlState.SYNTAX_ERROR, "non-integer constant in " + clause);
        }
        if (number < 1 || number > count) {
            throw new SqlException(
                    SqlState.INVALID_COLUMN_REFERENCE, clause + " position " + number + " is not in select list");
        }
        return number.intValue() - 1;
    }

    /** The name that PostgreSQL gives to a column without an alias. */
    private static String nameOf(Term term) {
        return requireNonNullElse(
                ownName(term),
                switch (term) {
                    case Term.Cast cast ->
                        (cast.type().kind() == TypeKind.ARRAY ? cast.type().requireElement() : cast.type())
                                .internalName();
                    case Term.Case _ -> "case";
                    default -> UNNAMED;
                });
    }

    private static @Nullable String ownName(Term term) {
        return switch (term) {
            case Term.Column column -> column.name();
            // A subscript or a slice keeps the name of its array.
            case Term.Call call
            when call.function().name().matches("array_element|array_slice")
                    && !call.arguments().isEmpty() -> ownName(call.arguments().getFirst());
            case Term.Call call -> call.function().name();
            case Term.Cast cast -> ownName(cast.operand());
            case Term.Field field -> field.name();
            case Term.Case choice -> choice.otherwise() == null ? null : ownName(choice.otherwise());
            case Term.Exists _ -> "exists";
            case Term.Array _, Term.ArrayQuery _ -> "array";
            case Term.Subquery subquery
            when subquery.query().body() instanceof QueryBody.Select select
                    && !select.items().isEmpty() -> {
                QueryBody.Item first = select.items().getFirst();
                yield requireNonNullElse(first.alias(), nameOf(first.term()));
            }
            default -> null;
        };
    }
}
