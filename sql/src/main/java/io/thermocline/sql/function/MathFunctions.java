package io.thermocline.sql.function;

import static java.math.RoundingMode.CEILING;
import static java.math.RoundingMode.DOWN;
import static java.math.RoundingMode.FLOOR;
import static java.math.RoundingMode.HALF_UP;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.math.BigDecimal;
import java.util.function.LongSupplier;

/** Rounding, powers, logarithms and the other functions on numbers that are not about angles. */
final class MathFunctions {
    private MathFunctions() {}

    static void declare(Library library) {
        declareForIntegers(library);
        declareForNumerics(library);
        declareForFloats(library);
    }

    private static void declareForIntegers(Library library) {
        for (SqlType type : Integers.TYPES) {
            TypeKind kind = type.kind();
            String binary = "(" + type + ", " + type + ") " + type;
            library.define("abs(" + type + ") " + type, (Long a) -> Numbers.checkRange(Integers.abs(a), kind));
            library.define("mod" + binary, Integers::remainder);
            if (kind != TypeKind.SMALLINT) {
                library.define("gcd" + binary, (Long a, Long b) -> Numbers.checkRange(Integers.gcd(a, b), kind));
                library.define("lcm" + binary, (Long a, Long b) -> Numbers.checkRange(Integers.lcm(a, b), kind));
            }
        }
        library.define("factorial(bigint) numeric", Decimals::factorial);
    }

    private static void declareForNumerics(Library library) {
        library.define("abs(numeric) numeric", (BigDecimal x) -> x.abs());
        library.define("sign(numeric) numeric", (BigDecimal x) -> BigDecimal.valueOf(x.signum()));
        library.define("ceil, ceiling(numeric) numeric", (BigDecimal x) -> Decimals.round(x, 0, CEILING));
        library.define("floor(numeric) numeric", (BigDecimal x) -> Decimals.round(x, 0, FLOOR));
        library.define("round(numeric, int = 0) numeric", (BigDecimal x, Long n) -> Decimals.round(x, n, HALF_UP));
        library.define("trunc(numeric, int = 0) numeric", (BigDecimal x, Long n) -> Decimals.round(x, n, DOWN));
        library.define("div(numeric, numeric) numeric", Decimals::quotient);
        library.define("mod(numeric, numeric) numeric", Decimals::remainder);
        library.define("gcd(numeric, numeric) numeric", Decimals::gcd);
        library.define("lcm(numeric, numeric) numeric", Decimals::lcm);
        library.define("power, pow(numeric, numeric) numeric", Decimals::power);
        library.define("sqrt(numeric) numeric", (BigDecimal x) -> Decimals.sqrt(x));
        library.define("exp(numeric) numeric", Decimals::exp);
        library.define("ln(numeric) numeric", Decimals::ln);
        library.define("log, log10(numeric) numeric", (BigDecimal x) -> Decimals.log(BigDecimal.TEN, x));
        library.define("log(numeric, numeric) numeric", Decimals::log);
        library.define("scale(numeric) int", (BigDecimal x) -> (long) x.scale());
        library.define("min_scale(numeric) int", (BigDecimal x) ->
                (long) Decimals.trimScale(x).scale());
        library.define("trim_scale(numeric) numeric", Decimals::trimScale);
        library.define("width_bucket(numeric, numeric, numeric, int) int", MathFunctions::numericBucket);
    }

    private static void declareForFloats(Library library) {
        library.define("abs(real) real", (Float x) -> Math.abs(x));
        library.define("abs(float8) float8", (Double x) -> Math.abs(x));
        library.define("sign(float8) float8", (Double x) -> x > 0 ? 1.0 : x < 0 ? -1.0 : 0.0);
        library.define("ceil, ceiling(float8) float8", Math::ceil);
        library.define("floor(float8) float8", Math::floor);
        library.define("round(float8) float8", Math::rint);
        library.define("trunc(float8) float8", (Double x) -> x < 0 ? Math.ceil(x) : Math.floor(x));
        library.define("power, pow(float8, float8) float8", Floats::power);
        library.define("sqrt(float8) float8", Floats::sqrt);
        library.define("cbrt(float8) float8", Math::cbrt);
        library.define("exp(float8) float8", Floats::exp);
        library.define("ln(float8) float8", (Double x) -> Math.log(Floats.checkLogarithm(x)));
        library.define("log, log10(float8) float8", (Double x) -> Math.log10(Floats.checkLogarithm(x)));
        library.define("width_bucket(float8, float8, float8, int) int", MathFunctions::floatBucket);
        library.changing()
                .define("random() float8", (Environment e) -> e.random().nextDouble());
    }

    private static long numericBucket(BigDecimal x, BigDecimal low, BigDecimal high, long count) {
        return bucket(
                x.compareTo(low),
                x.compareTo(high),
                high.compareTo(low),
                count,
                () -> Decimals.quotient(x.subtract(low).multiply(BigDecimal.valueOf(count)), high.subtract(low))
                        .longValue());
    }

    private static long floatBucket(double x, double low, double high, long count) {
        if (Double.isNaN(x) || !Double.isFinite(low) || !Double.isFinite(high)) {
            throw invalidBuckets("operand cannot be NaN, and lower and upper bounds must be finite");
        }
        // Halves, since the distance between two finite numbers may itself overflow.
        return bucket(sign(x - low), sign(x - high), sign(high - low), count, () ->
                (long) (count * (x / 2 - low / 2) / (high / 2 - low / 2)));
    }

    /** The first three arguments are the signs of differences: x - low, x - high and high - low. */
    private static long bucket(int fromLow, int fromHigh, int direction, long count, LongSupplier bucketsBelow) {
        if (count <= 0) {
            throw invalidBuckets("count must be greater than zero");
        }
        if (direction == 0) {
            throw invalidBuckets("lower bound cannot equal upper bound");
        }
        if (fromLow == -direction) {
            return 0;
        }
        long below = fromHigh == -direction ? Math.min(bucketsBelow.getAsLong(), count - 1) : count;
        return Numbers.checkRange(below + 1, TypeKind.INTEGER);
    }

    private static int sign(double x) {
        return (int) Math.signum(x);
    }

    private static SqlException invalidBuckets(String message) {
        return new SqlException(SqlState.INVALID_WIDTH_BUCKET_ARGUMENT, message);
    }
}
