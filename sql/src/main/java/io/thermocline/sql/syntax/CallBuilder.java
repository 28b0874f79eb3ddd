package io.thermocline.sql.syntax;

import static java.util.Objects.requireNonNullElse;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the parts of a call. What looks like one may also turn out to be a type, as in {@code numeric(5, 2) '1'}. */
final class CallBuilder {
    /** The parameters of {@code make_interval}, the one function whose arguments are commonly given by name. */
    private static final List<String> INTERVAL_FIELDS =
            List.of("years", "months", "weeks", "days", "hours", "mins", "secs");

    private static final Set<String> NORMAL_FORMS = Set.of("nfc", "nfd", "nfkc", "nfkd");

    boolean distinct;
    List<Query.Order> order = List.of();

    @Nullable
    Term filter;

    @Nullable
    WindowClause over;

    private final QualifiedName function;
    private final List<Term> arguments = new ArrayList<>();
    private final Map<String, Term> named = new HashMap<>();
    private boolean withinGroup;

    CallBuilder(QualifiedName function) {
        this.function = function;
    }

    void add(Term argument) {
        if (!named.isEmpty()) {
            throw SyntaxErrors.of("positional argument cannot follow named argument", argument.position());
        }
        if (arguments.size() == 1
                && function.name().equals("normalize")
                && argument instanceof Term.Column form
                && NORMAL_FORMS.contains(form.name())) {
            arguments.add(Literals.string(new Name(form.name(), form.position())));
        } else {
            arguments.add(argument);
        }
    }

    void add(Term parameter, Term argument) {
        int position = parameter.position();
        if (!function.name().equals("make_interval")) {
            throw SqlException.unsupported("an argument given by name").at(position);
        }
        if (!(parameter instanceof Term.Column column) || column.table() != null) {
            throw SyntaxErrors.of("only a parameter's name may stand before =>", position);
        }
        String name = column.name();
        if (INTERVAL_FIELDS.indexOf(name) < arguments.size()) {
            throw new SqlException(
                            SqlState.UNDEFINED_FUNCTION,
                            "function make_interval has no free parameter \"" + name + "\"")
                    .withHint("Its parameters are " + String.join(", ", INTERVAL_FIELDS) + ".")
                    .at(position);
        }
        if (named.put(name, argument) != null) {
            throw SyntaxErrors.of("argument name \"" + name + "\" used more than once", position);
        }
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
        while (!named.isEmpty()) {
            Term given = named.remove(INTERVAL_FIELDS.get(arguments.size()));
            arguments.add(requireNonNullElse(given, Literals.integer(0, function.position())));
        }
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
