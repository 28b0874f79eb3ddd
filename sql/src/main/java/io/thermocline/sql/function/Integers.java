package io.thermocline.sql.function;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TypeKind;
import java.util.List;

/** Arithmetic on {@code long} that reports overflow as SQL does. Narrower types check their own range afterwards. */
final class Integers {
    static final List<SqlType> TYPES = List.of(SqlType.SMALLINT, SqlType.INTEGER, SqlType.BIGINT);

    private Integers() {}

    static long add(long a, long b) {
        long sum = a + b;
        if (((a ^ sum) & (b ^ sum)) < 0) {
            throw overflow();
        }
        return sum;
    }

    static long subtract(long a, long b) {
        long difference = a - b;
        if (((a ^ b) & (a ^ difference)) < 0) {
            throw overflow();
        }
        return difference;
    }

    static long multiply(long a, long b) {
        long product = a * b;
        if (Math.multiplyHigh(a, b) != product >> 63) {
            throw overflow();
        }
        return product;
    }

    static long divide(long a, long b) {
        return b == -1 ? subtract(0, a) : a / nonZero(b);
    }

    static long remainder(long a, long b) {
        return a % nonZero(b);
    }

    static long abs(long a) {
        return a < 0 ? subtract(0, a) : a;
    }

    static long gcd(long a, long b) {
        return b == 0 ? abs(a) : gcd(b, a % b);
    }

    static long lcm(long a, long b) {
        return a == 0 || b == 0 ? 0 : abs(multiply(a / gcd(a, b), b));
    }

    private static long nonZero(long divisor) {
        if (divisor == 0) {
            throw Errors.divisionByZero();
        }
        return divisor;
    }

    private static SqlException overflow() {
        return Numbers.outOfRange(TypeKind.BIGINT);
    }
}
