package io.thermocline.sql.type;

import java.math.BigDecimal;

/**
 * The keys of exact numbers.
 *
 * <pre>
 * integer  02..09  below -16: its lowest 8..1 bytes follow
 *          0A..F5  -16..219
 *          F6..FD  above 219: its lowest 1..8 bytes follow
 *
 * numeric  7F      negative: as its magnitude below, with every bit flipped
 *          80      zero
 *          81      positive, 0.ddd times 10 to the e: the integer e, then the digits two to a byte up to the last that
 *                  is not zero. A pair p is 2p + 1, or 2p if it is the last.
 * </pre>
 */
final class NumberKeys {
    private static final int MIN_SMALL = -16;
    private static final int MAX_SMALL = 219;
    private static final int FIRST_SMALL_TAG = 0x0A;
    private static final int LAST_SMALL_TAG = FIRST_SMALL_TAG + MAX_SMALL - MIN_SMALL;
    private static final int ZERO_TAG = 0x80;

    private NumberKeys() {}

    static void writeInteger(ByteWriter out, long value) {
        if (value >= MIN_SMALL && value <= MAX_SMALL) {
            out.writeByte(FIRST_SMALL_TAG + (int) value - MIN_SMALL);
            return;
        }
        int bytes = Long.BYTES - Long.numberOfLeadingZeros(value < 0 ? ~value : value) / Byte.SIZE;
        out.writeByte(value < 0 ? FIRST_SMALL_TAG - bytes : LAST_SMALL_TAG + bytes);
        out.writeFixed(value, bytes);
    }

    static void writeNumeric(ByteWriter out, BigDecimal value) {
        out.writeByte(ZERO_TAG + value.signum());
        if (value.signum() == 0) {
            return;
        }
        int start = out.length();
        int precision = value.precision();
        writeInteger(out, (long) precision - value.scale());
        if (precision <= Numbers.LONG_DIGITS) {
            writeDigits(out, Math.abs(Numbers.unscaled(value)), precision);
        } else {
            writeDigits(out, value.unscaledValue().abs().toString());
        }
        if (value.signum() < 0) {
            out.invertFrom(start);
        }
    }

    private static void writeDigits(ByteWriter out, long digits, int count) {
        int padding = count % 2;
        long rest = padding == 0 ? digits : digits * 10;
        for (long unit = Numbers.powerOfTen(count + padding - 2); rest != 0; unit /= 100) {
            int pair = (int) (rest / unit);
            rest -= pair * unit;
            writePair(out, pair, rest != 0);
        }
    }

    private static void writeDigits(ByteWriter out, String digits) {
        int end = digits.length();
        while (digits.charAt(end - 1) == '0') {
            end--;
        }
        for (int i = 0; i < end; i += 2) {
            int second = i + 1 < end ? digits.charAt(i + 1) - '0' : 0;
            writePair(out, (digits.charAt(i) - '0') * 10 + second, i + 2 < end);
        }
    }

    private static void writePair(ByteWriter out, int pair, boolean more) {
        out.writeByte(2 * pair + (more ? 1 : 0));
    }
}
