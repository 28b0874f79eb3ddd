package io.thermocline.server.wire;

import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;

/**
 * A numeric in binary. All fields have 16 bits.
 *
 * <pre>
 * the number of digits
 * the power of 10,000 that the first is worth
 * the sign
 * the scale
 * the digits, in base 10,000, without zeros at either end
 * </pre>
 */
final class BinaryNumeric {
    private static final int NEGATIVE = 0x4000;
    private static final int NOT_FINITE = 0xC000;
    private static final int BASE = 10_000;
    private static final int DECIMALS = 4;

    private BinaryNumeric() {}

    static Output write(Output out, BigDecimal value) {
        int fractionDigits = Math.ceilDiv(value.scale(), DECIMALS);
        String decimals = value.signum() == 0
                ? ""
                : value.abs()
                        .setScale(fractionDigits * DECIMALS)
                        .unscaledValue()
                        .toString();
        int all = Math.ceilDiv(decimals.length(), DECIMALS);
        String padded = "0".repeat(all * DECIMALS - decimals.length()) + decimals;
        int count = all;
        while (count > 0 && digit(padded, count - 1) == 0) {
            count--;
        }
        out.int16(count)
                .int16(count == 0 ? 0 : all - fractionDigits - 1)
                .int16(value.signum() < 0 ? NEGATIVE : 0)
                .int16(value.scale());
        for (int i = 0; i < count; i++) {
            out.int16(digit(padded, i));
        }
        return out;
    }

    private static int digit(String decimals, int index) {
        return Integer.parseInt(decimals, index * DECIMALS, (index + 1) * DECIMALS, 10);
    }

    static BigDecimal read(ByteBuffer in) {
        int count = in.getChar();
        int weight = in.getShort();
        int sign = in.getChar();
        int scale = in.getChar();
        if ((sign & NOT_FINITE) == NOT_FINITE) {
            throw Numbers.notFinite();
        }
        if ((sign & ~NEGATIVE) != 0 || scale > Numbers.MAX_SCALE) {
            throw BinaryReader.malformed(SqlType.NUMERIC);
        }
        BigDecimal value =
                new BigDecimal(digits(in, count), (count - weight - 1) * DECIMALS).setScale(scale, RoundingMode.DOWN);
        return Numbers.checked(sign == 0 ? value : value.negate());
    }

    /** By halves, since one at a time would take quadratic time. */
    private static BigInteger digits(ByteBuffer in, int count) {
        if (count > 1) {
            BigInteger high = digits(in, count - count / 2);
            return high.multiply(BigInteger.valueOf(BASE).pow(count / 2)).add(digits(in, count / 2));
        }
        int digit = count == 0 ? 0 : in.getChar();
        if (digit >= BASE) {
            throw BinaryReader.malformed(SqlType.NUMERIC);
        }
        return BigInteger.valueOf(digit);
    }
}
