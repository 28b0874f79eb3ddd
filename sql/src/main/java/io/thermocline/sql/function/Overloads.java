package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/**
 * Declarations by name, and the choice among those of one name, as the chapter "Type Conversion" of PostgreSQL's
 * manual describes it. Filled during class initialization and only read afterwards.
 *
 * @param <T> what a resolved call becomes
 */
final class Overloads<T> {
    /** As in PostgreSQL. */
    private static final int MAX_ARGUMENTS = 100;

    enum Kind {
        FUNCTION,
        OPERATOR
    }

    private record Overload<T>(Signature signature, Function<Call, T> factory) {}

    private record Request(String name, List<SqlType> arguments) {}

    private final Kind kind;
    private final Recent<Request, T> recent = new Recent<>(request -> choose(request.name, request.arguments));
    private final Map<String, List<Overload<T>>> byName = new TreeMap<>();

    Overloads(Kind kind) {
        this.kind = kind;
    }

    void add(String declaration, Function<Call, T> factory) {
        Overload<T> overload = new Overload<>(Signature.parse(declaration), factory);
        for (String name : overload.signature().names()) {
            byName.computeIfAbsent(name, _ -> new ArrayList<>()).add(overload);
        }
    }

    Set<String> names() {
        return Collections.unmodifiableSet(byName.keySet());
    }

    T resolve(String name, List<SqlType> argumentTypes) {
        if (argumentTypes.size() > MAX_ARGUMENTS) {
            throw new SqlException(
                    SqlState.TOO_MANY_ARGUMENTS, "cannot pass more than " + MAX_ARGUMENTS + " arguments to a function");
        }
        return recent.get(
                new Request(name, argumentTypes.stream().map(SqlType::bare).toList()));
    }

    private T choose(String name, List<SqlType> arguments) {
        List<Overload<T>> candidates = keep(byName.getOrDefault(name, List.of()), s -> s.takes(arguments.size()));
        // An operator's literal is first taken to be of the other operand's type.
        List<SqlType> exact = kind == Kind.OPERATOR ? withUnknownsAssumed(arguments) : arguments;
        List<Overload<T>> chosen = keep(candidates, s -> count(s, exact, Formal::is) == exact.size());
        if (chosen.isEmpty()) {
            chosen = best(keep(candidates, s -> Call.accepts(s, arguments)), arguments);
        }
        if (chosen.size() != 1) {
            throw chosen.isEmpty() ? missing(name, arguments) : ambiguous(name, arguments);
        }
        Overload<T> overload = chosen.getFirst();
        return overload.factory().apply(Call.of(name, overload.signature(), arguments));
    }

    private List<Overload<T>> best(List<Overload<T>> candidates, List<SqlType> arguments) {
        List<Overload<T>> best = keepMost(candidates, s -> count(s, arguments, Formal::is));
        best = keepMost(best, s -> count(s, arguments, Overloads::isExactOrPreferred));
        best = narrowByUnknowns(best, arguments);
        if (best.size() > 1) {
            List<SqlType> assumed = withUnknownsAssumed(arguments);
            List<Overload<T>> accepting = keep(best, s -> Call.accepts(s, assumed));
            return accepting.size() == 1 ? accepting : best;
        }
        return best;
    }

    /** Takes each literal for a string if any candidate does, or else for the one category that they all expect. */
    private List<Overload<T>> narrowByUnknowns(List<Overload<T>> candidates, List<SqlType> arguments) {
        Predicate<Signature> fits = _ -> true;
        for (int i = 0; i < arguments.size(); i++) {
            if (arguments.get(i).kind() != TypeKind.UNKNOWN) {
                continue;
            }
            int index = i;
            List<Formal> formals =
                    candidates.stream().map(c -> c.signature().parameter(index)).toList();
            List<Category> categories =
                    formals.stream().map(Category::of).distinct().toList();
            if (categories.size() != 1 && !categories.contains(Category.STRING)) {
                return candidates;
            }
            Category category = categories.size() == 1 ? categories.getFirst() : Category.STRING;
            boolean preferred = formals.stream().anyMatch(f -> Category.of(f) == category && Category.isPreferred(f));
            fits = fits.and(s -> Category.of(s.parameter(index)) == category
                    && (!preferred || Category.isPreferred(s.parameter(index))));
        }
        List<Overload<T>> fitting = keep(candidates, fits);
        return fitting.isEmpty() ? candidates : fitting;
    }

    private static boolean isExactOrPreferred(Formal formal, SqlType argument) {
        return formal.is(argument) || (Category.isPreferred(formal) && Category.of(formal) == Category.of(argument));
    }

    /** Gives the literals the type of the other arguments, if those are all of one type. */
    private static List<SqlType> withUnknownsAssumed(List<SqlType> arguments) {
        List<SqlType> known = arguments.stream()
                .filter(type -> type.kind() != TypeKind.UNKNOWN)
                .distinct()
                .toList();
        return known.size() == 1 ? Collections.nCopies(arguments.size(), known.getFirst()) : arguments;
    }

    private static int count(Signature signature, List<SqlType> arguments, BiPredicate<Formal, SqlType> test) {
        int count = 0;
        for (int i = 0; i < arguments.size(); i++) {
            count += test.test(signature.parameter(i), arguments.get(i)) ? 1 : 0;
        }
        return count;
    }

    private List<Overload<T>> keep(List<Overload<T>> candidates, Predicate<Signature> test) {
        return candidates.stream().filter(c -> test.test(c.signature())).toList();
    }

    private List<Overload<T>> keepMost(List<Overload<T>> candidates, ToIntFunction<Signature> score) {
        int most = candidates.stream()
                .map(Overload::signature)
                .mapToInt(score)
                .max()
                .orElse(0);
        return keep(candidates, s -> score.applyAsInt(s) == most);
    }

    SqlException missing(String name, List<SqlType> arguments) {
        return new SqlException(SqlState.UNDEFINED_FUNCTION, describe(name, arguments, "does not exist"))
                .withHint(castHint("No " + noun() + " matches the given name and argument types."));
    }

    private SqlException ambiguous(String name, List<SqlType> arguments) {
        return new SqlException(SqlState.AMBIGUOUS_FUNCTION, describe(name, arguments, "is not unique"))
                .withHint(castHint("Could not choose a best candidate " + noun() + "."));
    }

    private String describe(String name, List<SqlType> arguments, String problem) {
        if (kind == Kind.OPERATOR) {
            String left = arguments.size() == 2 ? arguments.getFirst() + " " : "";
            return "operator " + problem + ": " + left + name + " " + arguments.getLast();
        }
        String list = arguments.stream().map(SqlType::toString).collect(Collectors.joining(", "));
        return "function " + name + "(" + list + ") " + problem;
    }

    private String noun() {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    private static String castHint(String reason) {
        return reason + " You might need to add explicit type casts.";
    }
}
