package io.thermocline.sql.type;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes values of every type. They crowd around each other and the ends of their range, where codecs go wrong. */
final class Samples {
    private static final int[] CODE_POINTS = {
        1, ' ', ' ', '"', ',', '\\', '{', '\n', 'a', 'a', 'b', 0x7F, 0xE9, 0x7FF, 0x800, 0xD7FF, 0xFFFF, 0x1F600,
        0x10FFFF
    };

    private static final double[] FLOATS = {
        0,
        1,
        0.1,
        1e15,
        1e23,
        Double.MIN_VALUE,
        Double.MAX_VALUE,
        Float.MIN_VALUE,
        Float.MAX_VALUE,
        Double.POSITIVE_INFINITY,
        Double.NaN
    };

    private static final LocalDateTime FIRST = DateTimes.FIRST_DATE.atStartOfDay();
    private static final LocalDateTime LAST = LocalDateTime.of(294_276, 12, 31, 23, 59, 59, 999_999_000);

    private final Random random;

    Samples(long seed) {
        random = new Random(seed);
    }

    /** Each type without modifiers, and its array. */
    static List<SqlType> types() {
        return EnumSet.range(TypeKind.BOOLEAN, TypeKind.JSONB).stream()
                .map(SqlType::of)
                .flatMap(type -> Stream.of(type, SqlType.arrayOf(type)))
                .toList();
    }

    static List<SqlType> comparableTypes() {
        return types().stream().filter(SqlType::isComparable).toList();
    }

    /** A form of a value that {@code equals} can compare. */
    static Object exactly(Object value) {
        return switch (value) {
            case null -> "NULL";
            case byte[] bytes -> ByteBuffer.wrap(bytes);
            case List<?> list -> list.stream().map(Samples::exactly).toList();
            default -> List.of(value);
        };
    }

    Object valueOrNull(SqlType type) {
        return random.nextInt(8) == 0 ? null : value(type);
    }

    Object value(SqlType type) {
        return switch (type.kind()) {
            case BOOLEAN -> random.nextBoolean();
            case SMALLINT -> integer(Short.SIZE);
            case INTEGER -> integer(Integer.SIZE);
            case BIGINT -> integer(Long.SIZE);
            case NUMERIC -> numeric();
            case REAL -> random.nextBoolean() ? (float) oddFloat() : Float.intBitsToFloat(random.nextInt());
            case DOUBLE -> random.nextBoolean() ? oddFloat() : Double.longBitsToDouble(random.nextLong());
            case UNKNOWN, CHAR, VARCHAR, TEXT -> text();
            case BYTEA -> bytes();
            case DATE -> timestamp().toLocalDate();
            case TIME -> DateTimes.timeOf(Math.min(Math.abs(integer(39)), DateTimes.MICROS_PER_DAY));
            case TIMESTAMP -> timestamp();
            case TIMESTAMPTZ -> DateTimes.toInstant(timestamp(), ZoneOffset.UTC);
            case INTERVAL -> interval();
            case UUID -> new UUID(random.nextInt(3) - 1, integer(Long.SIZE));
            case JSON -> json(2).toString();
            case REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC ->
                throw new IllegalArgumentException("only a session can name objects");
            case JSONB -> json(2);
            case ARRAY -> few(() -> valueOrNull(type.requireElement()));
        };
    }

    private <T> List<T> few(Supplier<T> values) {
        return Stream.generate(values).limit(random.nextInt(4)).toList();
    }

    private long integer(int bits) {
        long size = random.nextBoolean() ? random.nextLong() : Long.MAX_VALUE;
        long value = size >> (Long.SIZE - 1 - random.nextInt(bits));
        return random.nextBoolean() ? value : ~value;
    }

    private BigDecimal numeric() {
        BigInteger digits = new BigInteger(random.nextBoolean() ? 4 : random.nextInt(100), random)
                .multiply(BigInteger.TEN.pow(random.nextBoolean() ? random.nextInt(22) : 0));
        int scale = random.nextInt(random.nextInt(8) == 0 ? 400 : 22);
        return new BigDecimal(random.nextBoolean() ? digits : digits.negate(), scale);
    }

    private double oddFloat() {
        return FLOATS[random.nextInt(FLOATS.length)] * (random.nextBoolean() ? 1 : -1);
    }

    private String text() {
        return random.nextInt(30) == 0
                ? "null"
                : String.join("", few(() -> Character.toString(CODE_POINTS[random.nextInt(CODE_POINTS.length)])));
    }

    private byte[] bytes() {
        byte[] bytes = new byte[random.nextInt(4)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) random.nextInt(-2, 3);
        }
        return bytes;
    }

    private LocalDateTime timestamp() {
        long micros = integer(Long.SIZE);
        return DateTimes.timestampOf(
                random.nextInt(10) == 0
                        ? (micros < 0 ? Long.MIN_VALUE : Long.MAX_VALUE)
                        : Math.clamp(micros, DateTimes.toMicros(FIRST), DateTimes.toMicros(LAST)));
    }

    /** Half of them are of a few equal spans, spelt in different units. */
    private Interval interval() {
        return random.nextBoolean()
                ? new Interval((int) integer(Integer.SIZE), (int) integer(Integer.SIZE), integer(Long.SIZE - 1))
                : new Interval(
                        random.nextInt(-1, 2),
                        random.nextInt(-1, 2) * 30,
                        random.nextInt(-1, 2) * 30L * DateTimes.MICROS_PER_DAY);
    }

    private Json json(int depth) {
        return switch (random.nextInt(depth == 0 ? 4 : 7)) {
            case 0 -> new Json.Null();
            case 1 -> new Json.Bool(random.nextBoolean());
            case 2 -> new Json.Num(numeric());
            case 3 -> new Json.Str(text());
            case 4 -> new Json.Arr(few(() -> json(depth - 1)));
            default -> {
                SortedMap<String, Json> members = new TreeMap<>();
                few(this::text).forEach(key -> members.put(key, json(depth - 1)));
                yield new Json.Obj(members);
            }
        };
    }
}
