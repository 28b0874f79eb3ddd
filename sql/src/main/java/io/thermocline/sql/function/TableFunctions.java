package io.thermocline.sql.function;

import io.thermocline.sql.catalog.PgTableFunctions;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.SqlType;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the functions that return rows. */
public final class TableFunctions {
    private static final Overloads<TableFunction> ALL = new Overloads<>(Overloads.Kind.FUNCTION);

    static {
        declareSeries();
        column("unnest(anyarray) anyelement", a -> a.array(0).iterator());
        column("generate_subscripts(anyarray, int, boolean = false) int", TableFunctions::subscripts);
        column("regexp_split_to_table(text, text, text = '') text", RegexFunctions::split);
        column("regexp_matches(text, text, text = '') text[]", RegexFunctions::matches);
        column("string_to_table(text, text) text", a -> Splitting.fields(a.text(0), a.text(1), null));
        column("string_to_table(text, text, text) text", a -> Splitting.fields(a.text(0), a.text(1), a.text(2)));
        declareJson(JsonText.FORM);
        declareJson(JsonTree.FORM);
        PgTableFunctions.declare(
                (signature, rows) -> table(signature, a -> rows.apply(a).iterator()));
    }

    private TableFunctions() {}

    public static boolean exists(String name) {
        return names().contains(name);
    }

    public static Collection<String> names() {
        return ALL.names();
    }

    /** Picks the overload for these argument types, or fails with 42883 or 42725. */
    public static TableFunction resolve(String name, List<SqlType> arguments) {
        return ALL.resolve(name, arguments);
    }

    private static void declareSeries() {
        column("generate_series(int, int, int = 1) int", TableFunctions::integers);
        column("generate_series(bigint, bigint, bigint = 1) bigint", TableFunctions::integers);
        column("generate_series(numeric, numeric) numeric", a -> decimals(a, BigDecimal.ONE));
        column("generate_series(numeric, numeric, numeric) numeric", a -> decimals(a, (BigDecimal) a.get(2)));
        column("generate_series(timestamp, timestamp, interval) timestamp", TableFunctions::times);
        column("generate_series(timestamptz, timestamptz, interval) timestamptz", TableFunctions::times);
    }

    private static <T> void declareJson(JsonForm<T> form) {
        column(
                form.signature("$_array_elements($) value $"),
                a -> elements(form, a).iterator());
        column(
                form.signature("$_array_elements_text($) value text"),
                a -> map(elements(form, a).iterator(), form::text));
        column(form.signature("$_object_keys($) text"), a -> map(members(form, a), Map.Entry::getKey));
        table(
                form.signature("$_each($) key text, value $"),
                a -> map(members(form, a), m -> row(m.getKey(), m.getValue())));
        table(
                form.signature("$_each_text($) key text, value text"),
                a -> map(members(form, a), m -> row(m.getKey(), form.text(m.getValue()))));
    }

    private static void column(String signature, Function<Arguments, Iterator<?>> values) {
        table(signature, a -> map(values.apply(a), value -> row(value)));
    }

    private static void table(String signature, Function<Arguments, Iterator<@Nullable Object[]>> rows) {
        ALL.add(signature, call -> {
            List<String> declared = call.signature().columnNames();
            List<String> names = declared.isEmpty() ? List.of(call.name()) : List.copyOf(declared);
            List<Object> defaults = call.defaults();
            return new TableFunction(
                    call.name(),
                    call.parameters(),
                    names,
                    call.results(),
                    (values, e) -> rows.apply(new Arguments(call, Arguments.complete(values, defaults), e)));
        });
    }

    private static Iterator<Long> integers(Arguments a) {
        return integers(a.integer(0), a.integer(1), a.integer(2));
    }

    private static Iterator<Long> integers(long first, long last, long step) {
        requireStep(Long.signum(step));
        return new Iterator<>() {
            private long next = first;
            private boolean overflowed;

            @Override
            public boolean hasNext() {
                return !overflowed && (step > 0 ? next <= last : next >= last);
            }

            @Override
            public Long next() {
                long value = next;
                next += step;
                overflowed = (next < value) == (step > 0);
                return value;
            }
        };
    }

    private static Iterator<Long> subscripts(Arguments a) {
        long length = a.integer(1) == 1 ? a.array(0).size() : 0;
        return (Boolean) a.get(2) ? integers(length, 1, -1) : integers(1, length, 1);
    }

    private static Iterator<Object> decimals(Arguments a, BigDecimal step) {
        return series(a, step.signum(), x -> ((BigDecimal) x).add(step));
    }

    private static Iterator<Object> times(Arguments a) {
        Interval step = (Interval) a.get(2);
        return series(
                a,
                Integer.signum(step.compareTo(Interval.ZERO)),
                t -> DateArithmetic.plus(t, step, a.environment().zone()));
    }

    /** From the first argument as far as the second. */
    private static Iterator<Object> series(Arguments a, int direction, UnaryOperator<Object> next) {
        requireStep(direction);
        Comparator<Object> order = a.type(0).order();
        Object last = a.get(1);
        return Stream.iterate(a.get(0), x -> Integer.signum(order.compare(x, last)) != direction, next)
                .iterator();
    }

    private static void requireStep(int sign) {
        if (sign == 0) {
            throw Errors.invalid("step size cannot equal zero");
        }
    }

    @SuppressWarnings("unchecked")
    private static <T> List<T> elements(JsonForm<T> form, Arguments a) {
        return form.elements(form.require("array", (T) a.get(0), "cannot extract elements from"));
    }

    @SuppressWarnings("unchecked")
    private static <T> Iterator<Map.Entry<String, T>> members(JsonForm<T> form, Arguments a) {
        return form.members(form.require("object", (T) a.get(0), "cannot call " + a.functionName() + " on"))
                .iterator();
    }

    private static @Nullable Object[] row(@Nullable Object... values) {
        return values;
    }

    private static <A, B extends @Nullable Object> Iterator<B> map(Iterator<A> source, Function<A, B> function) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return source.hasNext();
            }

            @Override
            public B next() {
                return function.apply(source.next());
            }
        };
    }
}
