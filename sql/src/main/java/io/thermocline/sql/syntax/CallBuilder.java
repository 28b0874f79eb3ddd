package io.thermocline.sql.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the parts of a call. What looks like one may also turn out to be a type, as in {@code numeric(5, 2) '1'}. */
final class CallBuilder {
    List<Term> arguments = List.of();
    boolean distinct;
    List<Query.Order> order = List.of();

    @Nullable
    Term filter;

    @Nullable
    WindowClause over;

    private final QualifiedName function;
    private boolean withinGroup;

    CallBuilder(QualifiedName function) {
        this.function = function;
    }

    void withinGroup(List<Query.Order> keys, int position) {
        if (distinct || !order.isEmpty()) {
            throw SyntaxErrors.of(
                    "cannot use " + (distinct ? "DISTINCT" : "multiple ORDER BY clauses") + " with WITHIN GROUP",
                    position);
        }
        order = keys;
        withinGroup = true;
    }

    void over(Name window) {
        over = new WindowClause(window, true, List.of(), List.of(), null, window.position());
    }

    Term.Call build() {
        return new Term.Call(function, arguments, distinct, order, withinGroup, filter, over);
    }

    TypeName asType() {
        List<Integer> modifiers = new ArrayList<>();
        for (Term argument : arguments) {
            if (argument instanceof Term.Literal literal
                    && literal.value() instanceof Long value
                    && value == value.intValue()) {
                modifiers.add(value.intValue());
            }
        }
        if (modifiers.isEmpty() || modifiers.size() < arguments.size() || distinct || !order.isEmpty()) {
            throw SyntaxErrors.of("type modifiers must be simple constants or identifiers", function.position());
        }
        return TypeName.of(function).with(modifiers);
    }
}
