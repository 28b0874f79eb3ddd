package io.thermocline.sql.type;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Writes values as keys: their unsigned byte order is {@link SqlType#order}, equal values give equal bytes, and no key
 * is the start of another, so that the keys of several columns can simply be joined. Keys are never read back.
 *
 * <pre>
 * NULL              00 if it sorts first, FE if last
 * integers          see NumberKeys; so too a boolean, a date in days and a time or timestamp in microseconds
 * numeric           see NumberKeys
 * interval          the integers for its whole days and its other microseconds
 * real, double      80, 4 or 8 bytes: the bits, all flipped if negative and else only the sign
 * uuid              80, 16 bytes
 * text              80, UTF-8, 00; a CHAR without its trailing blanks
 * bytea             80, the bytes with 00 as 01 01 and 01 as 01 02, 00
 * array             80, the elements' keys with NULL last, 00
 * jsonb             see JsonOrder
 * </pre>
 *
 * A descending key has every bit flipped, unless it is NULL. A value's first byte is within 02 to FD either way, which
 * leaves FF for a bound above all keys.
 */
public final class KeyCodec {
    private static final int NULL_FIRST = 0x00;
    private static final int NULL_LAST = 0xFE;
    private static final int PRESENT = 0x80;
    private static final int END = 0x00;
    private static final int ESCAPE = 0x01;

    private KeyCodec() {}

    public static void write(
            ByteWriter out, SqlType type, @Nullable Object value, boolean descending, boolean nullsFirst) {
        if (value == null) {
            out.writeByte(nullsFirst ? NULL_FIRST : NULL_LAST);
            return;
        }
        int start = out.length();
        if (type.kind().isInteger()) {
            NumberKeys.writeInteger(out, (Long) value);
        } else {
            writeOther(out, type, value);
        }
        if (descending) {
            out.invertFrom(start);
        }
    }

    /** Apart from {@link #write} so that the path of integers is small enough to inline. */
    private static void writeOther(ByteWriter out, SqlType type, Object value) {
        switch (type.kind()) {
            case BOOLEAN -> NumberKeys.writeInteger(out, (Boolean) value ? 1 : 0);
            case NUMERIC -> NumberKeys.writeNumeric(out, (BigDecimal) value);
            // Adding zero turns -0 into 0.
            case REAL -> writeFloat(out, Float.floatToIntBits((Float) value + 0f), Float.BYTES);
            case DOUBLE -> writeFloat(out, Double.doubleToLongBits((Double) value + 0d), Double.BYTES);
            case CHAR -> writeText(out, (String) value, Texts.lengthWithoutBlanks((String) value));
            case UNKNOWN, VARCHAR, TEXT -> writeText(out, (String) value, ((String) value).length());
            case BYTEA -> writeBytes(out, (byte[]) value);
            case DATE -> NumberKeys.writeInteger(out, DateTimes.toDays((LocalDate) value));
            case TIME -> NumberKeys.writeInteger(out, DateTimes.toMicros((LocalTime) value));
            case TIMESTAMP -> NumberKeys.writeInteger(out, DateTimes.toMicros((LocalDateTime) value));
            case TIMESTAMPTZ -> NumberKeys.writeInteger(out, DateTimes.toMicros((Instant) value));
            case INTERVAL -> {
                NumberKeys.writeInteger(out, ((Interval) value).spanDays());
                NumberKeys.writeInteger(out, ((Interval) value).spanMicros());
            }
            case UUID -> {
                out.writeByte(PRESENT);
                out.writeFixed(((UUID) value).getMostSignificantBits(), Long.BYTES);
                out.writeFixed(((UUID) value).getLeastSignificantBits(), Long.BYTES);
            }
            case REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC ->
                NumberKeys.writeInteger(out, ((Oid) value).number());
            case JSONB -> JsonOrder.writeKey(out, (Json) value);
            case ARRAY -> writeArray(out, type.requireElement(), (List<?>) value);
            default -> throw Orders.missing(type);
        }
    }

    private static void writeFloat(ByteWriter out, long bits, int bytes) {
        out.writeByte(PRESENT);
        out.writeFixed(bits < 0 ? ~bits : bits | (1L << (bytes * Byte.SIZE - 1)), bytes);
    }

    static void writeText(ByteWriter out, String text, int chars) {
        out.writeByte(PRESENT);
        out.writeUtf8(text, chars);
        out.writeByte(END);
    }

    private static void writeBytes(ByteWriter out, byte[] bytes) {
        out.writeByte(PRESENT);
        for (byte b : bytes) {
            if (b == END || b == ESCAPE) {
                out.writeByte(ESCAPE);
                out.writeByte(b + 1);
            } else {
                out.writeByte(b);
            }
        }
        out.writeByte(END);
    }

    private static void writeArray(ByteWriter out, SqlType elementType, List<?> elements) {
        out.writeByte(PRESENT);
        for (Object element : elements) {
            write(out, elementType, element, false, false);
        }
        out.writeByte(END);
    }
}
