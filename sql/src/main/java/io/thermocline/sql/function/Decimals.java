package io.thermocline.sql.function;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.TWO;
import static java.math.BigDecimal.ZERO;
import static java.math.RoundingMode.HALF_UP;

import io.thermocline.sql.type.Numbers;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * Arithmetic on {@code numeric} that is more than one {@link BigDecimal} call.
 *
 * <p>An inexact result gets the scale that PostgreSQL 15 gives it: enough for 16 significant digits by an estimate of
 * its size, and no less than that of the arguments. The estimates are PostgreSQL's own, as rough as they are there.
 */
final class Decimals {
    private static final int SIGNIFICANT_DIGITS = 16;
    private static final int MAX_INEXACT_SCALE = 1000;

    private static final int MAX_EXP_ARGUMENT = 6000;
    private static final int MAX_FACTORIAL = 32_177;
    private static final int GUARD_DIGITS = 20;
    private static final double LOG10_E = Math.log10(Math.E);
    private static final BigDecimal TENTH = new BigDecimal("0.1");
    /** The largest exponent that {@link BigDecimal#pow} takes. */
    private static final BigDecimal MAX_POW = BigDecimal.valueOf(999_999_999);

    private Decimals() {}

    static BigDecimal multiply(BigDecimal a, BigDecimal b) {
        return Numbers.checked(a.multiply(b));
    }

    /** The quotient, cut to a whole number. */
    static BigDecimal quotient(BigDecimal a, BigDecimal b) {
        if (b.signum() == 0) {
            throw Errors.divisionByZero();
        }
        return a.divide(b, 0, RoundingMode.DOWN);
    }

    static BigDecimal remainder(BigDecimal a, BigDecimal b) {
        return a.subtract(quotient(a, b).multiply(b));
    }

    /** Rounds to a number of decimals, or to the left of the point if that is negative. */
    static BigDecimal round(BigDecimal x, long decimals, RoundingMode mode) {
        int scale = Math.clamp(decimals, -Numbers.MAX_WHOLE_DIGITS - 1, Numbers.MAX_SCALE);
        return Numbers.checked(x.setScale(scale, mode).setScale(Math.max(scale, 0), mode));
    }

    static BigDecimal trimScale(BigDecimal x) {
        BigDecimal stripped = x.stripTrailingZeros();
        return stripped.scale() < 0 ? x.setScale(0, HALF_UP) : stripped;
    }

    static BigDecimal gcd(BigDecimal a, BigDecimal b) {
        int scale = Math.max(a.scale(), b.scale());
        BigInteger left = a.setScale(scale, HALF_UP).unscaledValue();
        return new BigDecimal(left.gcd(b.setScale(scale, HALF_UP).unscaledValue()), scale);
    }

    static BigDecimal lcm(BigDecimal a, BigDecimal b) {
        BigDecimal lcm =
                a.signum() == 0 ? ZERO : quotient(a, gcd(a, b)).multiply(b).abs();
        return Numbers.checked(lcm.setScale(Math.max(a.scale(), b.scale()), HALF_UP));
    }

    static BigDecimal factorial(long n) {
        if (n < 0) {
            throw Errors.outOfRange("factorial of a negative number is undefined");
        }
        if (n > MAX_FACTORIAL) {
            throw Numbers.overflow();
        }
        return new BigDecimal(product(1, Math.max(n, 1)));
    }

    private static BigInteger product(long from, long to) {
        long middle = (from + to) / 2;
        return from == to ? BigInteger.valueOf(from) : product(from, middle).multiply(product(middle + 1, to));
    }

    static BigDecimal sqrt(BigDecimal x) {
        Floats.checkRoot(x.signum());
        // PostgreSQL counts in groups of four digits.
        int groups = x.signum() == 0 ? 1 : Math.floorDiv(exponent(x), 4) + 1;
        return sqrt(x, scale(groups * 2 - 1, x.scale()));
    }

    static BigDecimal sqrt(BigDecimal x, int scale) {
        BigInteger root = x.movePointRight(2 * (scale + 1)).toBigInteger().sqrt();
        return new BigDecimal(root, scale + 1).setScale(scale, HALF_UP);
    }

    static BigDecimal exp(BigDecimal x) {
        return expToScale(x, scale((int) Math.clamp(x.doubleValue() * LOG10_E, -2000, 2000), x.scale()));
    }

    static BigDecimal ln(BigDecimal x) {
        Floats.checkLogarithm(x.signum());
        int scale = scale(lnExponent(x), x.scale());
        return lnToDigits(x, scale + GUARD_DIGITS).setScale(scale, HALF_UP);
    }

    static BigDecimal log(BigDecimal base, BigDecimal x) {
        Floats.checkLogarithm(base.signum());
        Floats.checkLogarithm(x.signum());
        if (base.compareTo(ONE) == 0) {
            throw Errors.divisionByZero();
        }
        int exponent = lnExponent(x) - lnExponent(base);
        int scale = scale(exponent, Math.max(base.scale(), x.scale()));
        int digits = scale + Math.max(exponent, 0) + GUARD_DIGITS;
        return lnToDigits(x, digits).divide(lnToDigits(base, digits), scale, HALF_UP);
    }

    static BigDecimal power(BigDecimal base, BigDecimal exponent) {
        boolean whole = exponent.setScale(0, RoundingMode.DOWN).compareTo(exponent) == 0;
        Floats.checkPower(base.signum() == 0 && exponent.signum() < 0, base.signum() < 0 && !whole);
        if (whole && exponent.abs().compareTo(MAX_POW) <= 0) {
            return wholePower(base, exponent.intValue());
        }
        if (base.signum() == 0) {
            return ZERO.setScale(SIGNIFICANT_DIGITS, HALF_UP);
        }
        double estimate =
                lnToDigits(base.abs(), GUARD_DIGITS).multiply(exponent).doubleValue();
        if (estimate >= MAX_EXP_ARGUMENT) {
            throw Numbers.overflow();
        }
        int weight = (int) (Math.max(estimate, -MAX_EXP_ARGUMENT) * LOG10_E);
        int scale = scale(weight, Math.max(base.scale(), exponent.scale()));
        BigDecimal logarithm = lnToDigits(base.abs(), scale + Math.max(weight, 0) + GUARD_DIGITS);
        BigDecimal result = expToScale(logarithm.multiply(exponent), scale);
        return base.signum() < 0 && exponent.toBigInteger().testBit(0) ? result.negate() : result;
    }

    private static BigDecimal wholePower(BigDecimal base, int exponent) {
        int scale = scale(0, base.scale());
        double weight = base.signum() == 0 ? 0 : exponent * log10(base.abs());
        if (weight > Numbers.MAX_WHOLE_DIGITS) {
            throw Numbers.overflow();
        }
        if (weight + 1 < -scale) {
            return ZERO.setScale(scale, HALF_UP);
        }
        MathContext digits = new MathContext((int) weight + scale + GUARD_DIGITS);
        return Numbers.checked(base.pow(exponent, digits).setScale(scale, HALF_UP));
    }

    /** Sums the Taylor series for a small fraction of {@code x}, and squares the sum back up. */
    private static BigDecimal expToScale(BigDecimal x, int scale) {
        double estimate = x.doubleValue();
        if (estimate >= MAX_EXP_ARGUMENT) {
            throw Numbers.overflow();
        }
        if (estimate * LOG10_E + 1 < -scale) {
            return ZERO.setScale(scale, HALF_UP);
        }
        MathContext digits = new MathContext((int) (estimate * LOG10_E) + scale + 2 * GUARD_DIGITS);
        int halvings = Math.max(0, Math.getExponent(estimate) + 8);
        BigDecimal small = x.divide(TWO.pow(halvings), digits);
        BigDecimal sum = ONE;
        BigDecimal term = small;
        for (int n = 2; matters(term, sum, digits); n++) {
            sum = sum.add(term, digits);
            term = term.multiply(small).divide(BigDecimal.valueOf(n), digits);
        }
        for (int i = 0; i < halvings; i++) {
            sum = sum.multiply(sum, digits);
        }
        return sum.setScale(scale, HALF_UP);
    }

    /** Takes square roots until {@code x} is near 1, where the series of 2 atanh((x - 1) / (x + 1)) is quick. */
    private static BigDecimal lnToDigits(BigDecimal x, int significantDigits) {
        MathContext digits = new MathContext(significantDigits + GUARD_DIGITS);
        BigDecimal near = x;
        BigDecimal factor = TWO;
        while (!isNearOne(near)) {
            near = near.round(digits).sqrt(digits);
            factor = factor.multiply(TWO);
        }
        BigDecimal power = near.subtract(ONE).divide(near.add(ONE), digits);
        BigDecimal square = power.multiply(power, digits);
        BigDecimal sum = power;
        for (int n = 3; matters(power, sum, digits); n += 2) {
            power = power.multiply(square, digits);
            sum = sum.add(power.divide(BigDecimal.valueOf(n), digits), digits);
        }
        return sum.multiply(factor);
    }

    private static boolean matters(BigDecimal term, BigDecimal sum, MathContext digits) {
        return term.signum() != 0 && exponent(term) >= exponent(sum) - digits.getPrecision();
    }

    private static boolean isNearOne(BigDecimal x) {
        return x.subtract(ONE).abs().compareTo(TENTH) <= 0;
    }

    /** About the decimal exponent of ln(x). */
    private static int lnExponent(BigDecimal x) {
        if (isNearOne(x)) {
            return x.compareTo(ONE) == 0 ? 0 : exponent(x.subtract(ONE));
        }
        return (int) Math.log10(Math.abs(log10(x) / LOG10_E));
    }

    /** Holds beyond the range of {@code double}. */
    private static double log10(BigDecimal x) {
        return exponent(x) + Math.log10(x.scaleByPowerOfTen(-exponent(x)).doubleValue());
    }

    /** The power of ten of the first digit. */
    static int exponent(BigDecimal x) {
        return x.precision() - x.scale() - 1;
    }

    private static int scale(int resultExponent, int argumentScale) {
        return Math.min(Math.max(SIGNIFICANT_DIGITS - resultExponent, argumentScale), MAX_INEXACT_SCALE);
    }
}
