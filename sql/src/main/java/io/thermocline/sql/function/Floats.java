package io.thermocline.sql.function;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;

/** Floating-point arithmetic in which finite operands never give infinity, nor products of non-zero ones zero. */
final class Floats {
    private Floats() {}

    static double add(double a, double b) {
        return checked(a + b, Double.isInfinite(a) || Double.isInfinite(b), true);
    }

    static double subtract(double a, double b) {
        return add(a, -b);
    }

    static double multiply(double a, double b) {
        return checked(a * b, Double.isInfinite(a) || Double.isInfinite(b), a == 0 || b == 0);
    }

    static double divide(double a, double b) {
        if (b == 0 && !Double.isNaN(a)) {
            throw Errors.divisionByZero();
        }
        return checked(a / b, Double.isInfinite(a), a == 0 || Double.isInfinite(b));
    }

    /** Rounds a result to {@code real}. For the four basic operations, rounding twice gives what rounding once does. */
    static float narrow(double result) {
        return (float) checked((float) result, Double.isInfinite(result), result == 0);
    }

    static double power(double base, double exponent) {
        if (base == 1 || (base == -1 && Double.isInfinite(exponent))) {
            return 1;
        }
        boolean fractional = !Double.isNaN(exponent) && Math.floor(exponent) != exponent;
        checkPower(base == 0 && exponent < 0, base < 0 && fractional);
        boolean infinite = Double.isInfinite(base) || Double.isInfinite(exponent);
        return checked(Math.pow(base, exponent), infinite, infinite || base == 0);
    }

    static void checkPower(boolean zeroToNegative, boolean negativeToFraction) {
        if (zeroToNegative || negativeToFraction) {
            throw new SqlException(
                    SqlState.INVALID_POWER_ARGUMENT,
                    zeroToNegative
                            ? "zero raised to a negative power is undefined"
                            : "a negative number raised to a non-integer power yields a complex result");
        }
    }

    static double sqrt(double x) {
        checkRoot(x);
        return Math.sqrt(x);
    }

    static void checkRoot(double x) {
        if (x < 0) {
            throw new SqlException(SqlState.INVALID_POWER_ARGUMENT, "cannot take square root of a negative number");
        }
    }

    static double exp(double x) {
        return checked(Math.exp(x), Double.isInfinite(x), Double.isInfinite(x));
    }

    static double checkLogarithm(double x) {
        if (x <= 0) {
            throw new SqlException(
                    SqlState.INVALID_LOGARITHM_ARGUMENT,
                    "cannot take logarithm of " + (x == 0 ? "zero" : "a negative number"));
        }
        return x;
    }

    static double checked(double result, boolean mayBeInfinite, boolean mayBeZero) {
        if (Double.isInfinite(result) && !mayBeInfinite) {
            throw Errors.outOfRange("value out of range: overflow");
        }
        if (result == 0 && !mayBeZero) {
            throw Errors.outOfRange("value out of range: underflow");
        }
        return result;
    }
}
