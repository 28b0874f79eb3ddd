package io.thermocline.sql.function;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Environment;
import java.util.function.DoubleUnaryOperator;

/** The circular functions, in radians and in degrees, and the hyperbolic ones. */
final class Trigonometry {
    private static final double RADIANS_PER_DEGREE = Math.PI / 180;

    /** From here on, 1 is lost beside the square of a number, which may also overflow. */
    private static final double HUGE = 0x1p28;

    private Trigonometry() {}

    static void declare(Library library) {
        library.define("pi() float8", (Environment _) -> Math.PI);
        define(library, "degrees", x -> Floats.divide(x, RADIANS_PER_DEGREE));
        define(library, "radians", x -> Floats.multiply(x, RADIANS_PER_DEGREE));

        define(library, "sin", x -> Math.sin(finite(x)));
        define(library, "cos", x -> Math.cos(finite(x)));
        define(library, "tan", x -> Math.tan(finite(x)));
        define(library, "cot", x -> 1 / Math.tan(finite(x)));
        define(library, "asin", x -> Math.asin(withinOne(x)));
        define(library, "acos", x -> Math.acos(withinOne(x)));
        define(library, "atan", Math::atan);
        library.define("atan2(float8, float8) float8", Math::atan2);

        define(library, "sind", Trigonometry::sind);
        define(library, "cosd", Trigonometry::cosd);
        define(library, "tand", x -> withoutNegativeZero(sind(x) / cosd(x)));
        define(library, "cotd", x -> withoutNegativeZero(cosd(x) / sind(x)));
        define(library, "asind", Trigonometry::asind);
        define(library, "acosd", x -> x > 0.5 ? acosdAboveHalf(withinOne(x)) : 90 - asind(x));
        define(library, "atand", x -> Math.atan(x) / Math.atan(1) * 45);
        library.define("atan2d(float8, float8) float8", (Double y, Double x) -> Math.atan2(y, x) / Math.atan(1) * 45);

        define(library, "sinh", Math::sinh);
        define(library, "cosh", Math::cosh);
        define(library, "tanh", Math::tanh);
        define(library, "asinh", x -> Math.copySign(asinh(Math.abs(x)), x));
        define(library, "acosh", Trigonometry::acosh);
        define(library, "atanh", x -> Math.copySign(atanh(Math.abs(withinOne(x))), x));
    }

    private static void define(Library library, String name, DoubleUnaryOperator function) {
        library.define(name + "(float8) float8", (Double x) -> function.applyAsDouble(x));
    }

    private static double sind(double degrees) {
        double angle = Math.abs(finite(degrees)) % 360;
        double half = angle > 180 ? 360 - angle : angle;
        double sine = Math.copySign(quarterSine(half > 90 ? 180 - half : half), degrees);
        return angle > 180 ? -sine : sine;
    }

    private static double cosd(double degrees) {
        double angle = Math.abs(finite(degrees)) % 360;
        double half = angle > 180 ? 360 - angle : angle;
        return half > 90 ? -quarterCosine(180 - half) : quarterCosine(half);
    }

    // Each part of the quarter circle is scaled to end at exactly one half, so that 30, 60 and 90 come out exact.
    private static double quarterSine(double degrees) {
        return degrees <= 30
                ? Math.sin(degrees * RADIANS_PER_DEGREE) / Math.sin(30 * RADIANS_PER_DEGREE) / 2
                : quarterCosine(90 - degrees);
    }

    private static double quarterCosine(double degrees) {
        return degrees > 60
                ? quarterSine(90 - degrees)
                : 1 - (1 - Math.cos(degrees * RADIANS_PER_DEGREE)) / (1 - Math.cos(60 * RADIANS_PER_DEGREE)) / 2;
    }

    private static double asind(double x) {
        double size = Math.abs(withinOne(x));
        return Math.copySign(size <= 0.5 ? Math.asin(size) / Math.asin(0.5) * 30 : 90 - acosdAboveHalf(size), x);
    }

    private static double acosdAboveHalf(double x) {
        return Math.acos(x) / Math.acos(0.5) * 60;
    }

    private static double asinh(double x) {
        return x >= HUGE ? Math.log(x) + Math.log(2) : Math.log1p(x + x * x / (1 + Math.sqrt(1 + x * x)));
    }

    private static double acosh(double x) {
        if (x < 1) {
            throw outOfDomain();
        }
        return x >= HUGE ? Math.log(x) + Math.log(2) : Math.log1p(x - 1 + Math.sqrt((x - 1) * (x + 1)));
    }

    private static double atanh(double x) {
        return Math.log1p(2 * x / (1 - x)) / 2;
    }

    private static double withoutNegativeZero(double x) {
        return x == 0 ? 0 : x;
    }

    private static double finite(double x) {
        if (Double.isInfinite(x)) {
            throw outOfDomain();
        }
        return x;
    }

    private static double withinOne(double x) {
        if (Math.abs(x) > 1) {
            throw outOfDomain();
        }
        return x;
    }

    private static SqlException outOfDomain() {
        return Errors.outOfRange("input is out of range");
    }
}
