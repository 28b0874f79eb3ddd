package io.thermocline.sql.type;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Stores the values of one type, and reads them back exactly. Whether there is a value at all is the caller's to store.
 *
 * <pre>
 * boolean        a byte, 0 or 1
 * integers       signed varint
 * numeric        varint 2 * scale, signed varint of the digits; or, past 18 digits, varint 2 * scale + 1, blob of them
 * real, double   4 or 8 bytes
 * text, json     blob of UTF-8
 * bytea          blob
 * date           signed varint of the days since 2000
 * time           varint of the microseconds since midnight
 * timestamps     signed varint of the microseconds since 2000
 * interval       signed varints of the months, days and microseconds
 * uuid           16 bytes
 * jsonb          see JsonCodec
 * array          varint count; for each element 0 if it is NULL, or 1 and its value
 *
 * a type         varint OID; then for an array its element type, else signed varints of precision and scale
 * </pre>
 */
public final class ValueCodec {
    private static final Map<TypeKind, ValueCodec> SCALARS = new EnumMap<>(TypeKind.class);
    private static final Map<TypeKind, ValueCodec> ARRAYS = new EnumMap<>(TypeKind.class);

    static {
        for (TypeKind kind : EnumSet.complementOf(EnumSet.of(TypeKind.ARRAY))) {
            ValueCodec scalar = new ValueCodec(kind, null);
            SCALARS.put(kind, scalar);
            ARRAYS.put(kind, new ValueCodec(TypeKind.ARRAY, scalar));
        }
    }

    private final TypeKind kind;
    private final @Nullable ValueCodec elements;

    private ValueCodec(TypeKind kind, @Nullable ValueCodec elements) {
        this.kind = kind;
        this.elements = elements;
    }

    public static ValueCodec of(SqlType type) {
        SqlType element = type.element();
        return requireNonNull(element == null ? SCALARS.get(type.kind()) : ARRAYS.get(element.kind()));
    }

    public void write(ByteWriter out, Object value) {
        switch (kind) {
            case BOOLEAN -> out.writeByte((Boolean) value ? 1 : 0);
            case SMALLINT, INTEGER, BIGINT -> out.writeSignedVarint((Long) value);
            case NUMERIC -> writeNumeric(out, (BigDecimal) value);
            case REAL -> out.writeFixed(Float.floatToIntBits((Float) value), Float.BYTES);
            case DOUBLE -> out.writeFixed(Double.doubleToLongBits((Double) value), Double.BYTES);
            case UNKNOWN, CHAR, VARCHAR, TEXT, JSON -> out.writeString((String) value);
            case BYTEA -> out.writeBlob((byte[]) value);
            case DATE -> out.writeSignedVarint(DateTimes.toDays((LocalDate) value));
            case TIME -> out.writeVarint(DateTimes.toMicros((LocalTime) value));
            case TIMESTAMP -> out.writeSignedVarint(DateTimes.toMicros((LocalDateTime) value));
            case TIMESTAMPTZ -> out.writeSignedVarint(DateTimes.toMicros((Instant) value));
            case INTERVAL -> writeInterval(out, (Interval) value);
            case UUID -> writeUuid(out, (UUID) value);
            case JSONB -> JsonCodec.write(out, (Json) value);
            case REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC -> {
                out.writeVarint(((Oid) value).number());
                out.writeString(((Oid) value).name());
            }
            case ARRAY -> requireNonNull(elements).writeArray(out, (List<?>) value);
        }
    }

    public Object read(ByteReader in) {
        return switch (kind) {
            case BOOLEAN -> in.readByte() != 0;
            case SMALLINT, INTEGER, BIGINT -> in.readSignedVarint();
            case NUMERIC -> readNumeric(in);
            case REAL -> Float.intBitsToFloat((int) in.readFixed(Float.BYTES));
            case DOUBLE -> Double.longBitsToDouble(in.readFixed(Double.BYTES));
            case UNKNOWN, CHAR, VARCHAR, TEXT, JSON -> in.readString();
            case BYTEA -> in.readBlob();
            case DATE -> DateTimes.dateOf(readInt(in));
            case TIME -> readTime(in);
            case TIMESTAMP -> DateTimes.timestampOf(in.readSignedVarint());
            case TIMESTAMPTZ -> DateTimes.instantOf(in.readSignedVarint());
            case INTERVAL -> new Interval(readInt(in), readInt(in), in.readSignedVarint());
            case UUID -> new UUID(in.readFixed(Long.BYTES), in.readFixed(Long.BYTES));
            case JSONB -> JsonCodec.read(in);
            case REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC -> new Oid(in.readVarint(), in.readString());
            case ARRAY -> requireNonNull(elements).readArray(in);
        };
    }

    /** Passes over a value without making it. */
    public void skip(ByteReader in) {
        switch (kind) {
            case BOOLEAN, SMALLINT, INTEGER, BIGINT, DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> in.readVarint();
            case NUMERIC -> skipNumeric(in);
            case REAL -> in.skip(Float.BYTES);
            case DOUBLE -> in.skip(Double.BYTES);
            case UNKNOWN, CHAR, VARCHAR, TEXT, JSON, BYTEA, JSONB -> in.skip(in.readCount());
            case INTERVAL -> {
                in.readVarint();
                in.readVarint();
                in.readVarint();
            }
            case UUID -> in.skip(2 * Long.BYTES);
            case REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC -> read(in);
            case ARRAY -> requireNonNull(elements).skipArray(in);
        }
    }

    static void writeNumeric(ByteWriter out, BigDecimal value) {
        if (value.scale() < 0) {
            writeNumeric(out, Numbers.checked(value));
        } else if (value.precision() <= Numbers.LONG_DIGITS) {
            out.writeVarint(2L * value.scale());
            out.writeSignedVarint(Numbers.unscaled(value));
        } else {
            out.writeVarint(2L * value.scale() + 1);
            out.writeBlob(value.unscaledValue().toByteArray());
        }
    }

    static BigDecimal readNumeric(ByteReader in) {
        long header = in.readVarint();
        if (header >>> 1 > Numbers.MAX_SCALE) {
            throw in.damaged("a numeric's scale is out of range");
        }
        int scale = (int) (header >>> 1);
        if ((header & 1) == 0) {
            return BigDecimal.valueOf(in.readSignedVarint(), scale);
        }
        byte[] digits = in.readBlob();
        if (digits.length == 0) {
            throw in.damaged("a numeric has no digits");
        }
        return new BigDecimal(new BigInteger(digits), scale);
    }

    private static void skipNumeric(ByteReader in) {
        if ((in.readVarint() & 1) == 0) {
            in.readVarint();
        } else {
            in.skip(in.readCount());
        }
    }

    private static int readInt(ByteReader in) {
        long value = in.readSignedVarint();
        if (value != (int) value) {
            throw in.damaged("a number is out of range");
        }
        return (int) value;
    }

    private static LocalTime readTime(ByteReader in) {
        long micros = in.readVarint();
        if (micros < 0 || micros > DateTimes.MICROS_PER_DAY) {
            throw in.damaged("a time is out of range");
        }
        return DateTimes.timeOf(micros);
    }

    private static void writeInterval(ByteWriter out, Interval value) {
        out.writeSignedVarint(value.months());
        out.writeSignedVarint(value.days());
        out.writeSignedVarint(value.micros());
    }

    private static void writeUuid(ByteWriter out, UUID value) {
        out.writeFixed(value.getMostSignificantBits(), Long.BYTES);
        out.writeFixed(value.getLeastSignificantBits(), Long.BYTES);
    }

    private void writeArray(ByteWriter out, List<?> array) {
        out.writeVarint(array.size());
        for (Object element : array) {
            out.writeByte(element == null ? 0 : 1);
            if (element != null) {
                write(out, element);
            }
        }
    }

    private List<@Nullable Object> readArray(ByteReader in) {
        List<@Nullable Object> array = new ArrayList<>();
        for (int left = in.readCount(); left > 0; left--) {
            array.add(in.readByte() == 0 ? null : read(in));
        }
        return Collections.unmodifiableList(array);
    }

    private void skipArray(ByteReader in) {
        for (int left = in.readCount(); left > 0; left--) {
            if (in.readByte() != 0) {
                skip(in);
            }
        }
    }

    public static void writeType(ByteWriter out, SqlType type) {
        out.writeVarint(type.kind().oid);
        if (type.kind() == TypeKind.ARRAY) {
            writeType(out, type.requireElement());
        } else {
            out.writeSignedVarint(type.precision());
            out.writeSignedVarint(type.scale());
        }
    }

    public static SqlType readType(ByteReader in) {
        long oid = in.readVarint();
        return oid == TypeKind.ARRAY.oid
                ? SqlType.arrayOf(readScalarType(in, in.readVarint()))
                : readScalarType(in, oid);
    }

    private static SqlType readScalarType(ByteReader in, long oid) {
        for (TypeKind kind : SCALARS.keySet()) {
            if (kind.oid == oid) {
                SqlType type = new SqlType(kind, readInt(in), readInt(in), null);
                return type.equals(type.bare()) ? type.bare() : type;
            }
        }
        throw in.damaged("no type has the OID " + oid);
    }

    /** An estimate of the heap that a value holds on to. It errs on the high side for Latin-1 text. */
    public static long heapBytes(@Nullable Object value) {
        return HeapSizes.of(value);
    }
}
