package io.thermocline.sql.function;

import io.thermocline.sql.function.Moments.Spread;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;

/** Finds aggregates. DISTINCT, FILTER and ORDER BY are left to the caller. */
public final class Aggregates {
    private static final Overloads<Aggregate> ALL = new Overloads<>(Overloads.Kind.FUNCTION);
    private static final Set<String> ORDERED_SET = Set.of("percentile_cont", "percentile_disc", "mode");

    static {
        declareSums();
        declareFolds();
        declareStatistics();
        declareRegressions();
        declareCollections();
    }

    private Aggregates() {}

    public static boolean exists(String name) {
        return names().contains(name);
    }

    public static Collection<String> names() {
        return ALL.names();
    }

    /**
     * Whether the aggregate is written with WITHIN GROUP. Its arguments are then the ordered value followed by the
     * direct ones, and its rows must be added in order.
     */
    public static boolean isOrderedSet(String name) {
        return ORDERED_SET.contains(name);
    }

    /** Picks the overload for these argument types, or fails with 42883 or 42725. {@code count(*)} has no arguments. */
    public static Aggregate resolve(String name, List<SqlType> arguments) {
        return ALL.resolve(name, arguments);
    }

    private static void declareSums() {
        ALL.add("count() bigint", call -> aggregate(call, false, _ -> new Sums.Count()));
        define("count(any) bigint", _ -> new Sums.Count());
        for (SqlType type : Integers.TYPES) {
            boolean wide = type.kind() == TypeKind.BIGINT;
            define(
                    "sum(" + type + ") " + (wide ? "numeric" : "bigint"),
                    _ -> new Sums.OfIntegers(wide ? Sums.OfIntegers::total : Sums.OfIntegers::narrowTotal));
            define("avg(" + type + ") numeric", _ -> new Sums.OfIntegers(Sums.OfIntegers::mean));
        }
        define("sum(numeric) numeric", _ -> new Fold<BigDecimal>(BigDecimal::add, (sum, _) -> Numbers.checked(sum)));
        define(
                "avg(numeric) numeric",
                _ -> new Fold<BigDecimal>(BigDecimal::add, (sum, n) -> Numbers.divide(sum, BigDecimal.valueOf(n))));
        define("sum(real) real", _ -> new Fold<Float>((a, b) -> Floats.narrow(Floats.add(a, b))));
        define("sum(float8) float8", _ -> new Sums.OfFloats(false));
        define("avg(real) float8", _ -> new Sums.OfFloats(true));
        define("avg(float8) float8", _ -> new Sums.OfFloats(true));
        define("sum(interval) interval", _ -> new Fold<Interval>(Intervals::add));
        define(
                "avg(interval) interval",
                _ -> new Fold<Interval>(Intervals::add, (sum, n) -> Intervals.divide(sum, (double) n)));
    }

    private static void declareFolds() {
        for (String type : List.of(
                "smallint",
                "int",
                "bigint",
                "numeric",
                "real",
                "float8",
                "text",
                "bpchar",
                "date",
                "time",
                "timestamp",
                "timestamptz",
                "interval",
                "anyarray")) {
            define("min(" + type + ") " + type, call -> Fold.least(ArrayFunctions.equality(call.result())));
            define(
                    "max(" + type + ") " + type,
                    call -> Fold.least(ArrayFunctions.equality(call.result()).reversed()));
        }
        define("bool_and, every(boolean) boolean", _ -> new Fold<Boolean>((a, b) -> a && b));
        define("bool_or(boolean) boolean", _ -> new Fold<Boolean>((a, b) -> a || b));
        for (SqlType type : Integers.TYPES) {
            define("bit_and(" + type + ") " + type, _ -> new Fold<Long>((a, b) -> a & b));
            define("bit_or(" + type + ") " + type, _ -> new Fold<Long>((a, b) -> a | b));
            define("bit_xor(" + type + ") " + type, _ -> new Fold<Long>((a, b) -> a ^ b));
        }
    }

    private static void declareStatistics() {
        declareSpread("variance, var_samp", Spread.SAMPLE_VARIANCE);
        declareSpread("var_pop", Spread.POPULATION_VARIANCE);
        declareSpread("stddev, stddev_samp", Spread.SAMPLE_DEVIATION);
        declareSpread("stddev_pop", Spread.POPULATION_DEVIATION);
        define("corr(float8, float8) float8", _ -> new Moments.OfFloats(Moments.OfFloats::correlation));
        define("covar_samp(float8, float8) float8", _ -> new Moments.OfFloats(m -> m.spread(Spread.SAMPLE_VARIANCE)));
        define(
                "covar_pop(float8, float8) float8",
                _ -> new Moments.OfFloats(m -> m.spread(Spread.POPULATION_VARIANCE)));

        for (String type : List.of("float8", "interval")) {
            define("percentile_cont(" + type + ", float8) " + type, _ -> new OrderedSets.Percentile(true));
            define("percentile_cont(" + type + ", float8[]) " + type + "[]", _ -> new OrderedSets.Percentile(true));
        }
        define("percentile_disc(anyelement, float8) anyelement", _ -> new OrderedSets.Percentile(false));
        define("percentile_disc(anyelement, float8[]) anyarray", _ -> new OrderedSets.Percentile(false));
        define("mode(anyelement) anyelement", call -> new OrderedSets.Mode(ArrayFunctions.equality(call.result())));
    }

    private static void declareRegressions() {
        define("regr_count(float8, float8) bigint", _ -> new Sums.CountOfPairs());
        for (Moments.Regression figure : Moments.Regression.values()) {
            String name = "regr_" + figure.name().toLowerCase(Locale.ROOT);
            define(name + "(float8, float8) float8", _ -> new Moments.OfFloats(m -> m.regression(figure)));
        }
    }

    private static void declareSpread(String names, Spread spread) {
        for (String type : List.of("smallint", "int", "bigint", "numeric")) {
            define(names + "(" + type + ") numeric", _ -> new Moments.OfDecimals(spread));
        }
        for (String type : List.of("real", "float8")) {
            define(names + "(" + type + ") float8", _ -> new Moments.OfFloats(m -> m.spread(spread)));
        }
    }

    private static void declareCollections() {
        define("string_agg(text, text) text", _ -> new Gatherings.Joined(false));
        define("string_agg(bytea, bytea) bytea", _ -> new Gatherings.Joined(true));
        defineTakingNulls("array_agg(anyelement) anyarray", _ -> Gatherings.array());
        defineTakingNulls("json_agg(anyelement) json", call -> Gatherings.jsonArray(call.parameter(0)));
        defineTakingNulls("jsonb_agg(anyelement) jsonb", call -> Gatherings.jsonbArray(call.parameter(0)));
        defineTakingNulls(
                "json_object_agg(any, any) json",
                call -> Gatherings.object(call, JsonText.FORM, m -> JsonText.object("{ ", m, " }")));
        defineTakingNulls(
                "jsonb_object_agg(any, any) jsonb",
                call -> Gatherings.object(call, JsonTree.FORM, JsonTree.FORM::object));
    }

    private static void define(String signature, Function<Call, Accumulator> factory) {
        ALL.add(signature, call -> aggregate(call, true, factory));
    }

    private static void defineTakingNulls(String signature, Function<Call, Accumulator> factory) {
        ALL.add(signature, call -> aggregate(call, false, factory));
    }

    private static Aggregate aggregate(Call call, boolean skipsNulls, Function<Call, Accumulator> factory) {
        return new Aggregate(call.name(), call.parameters(), call.result(), skipsNulls, () -> factory.apply(call));
    }
}
