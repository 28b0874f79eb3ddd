package io.thermocline.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.Cast;
import io.thermocline.sql.type.Casts;
import io.thermocline.sql.type.Coercion;
import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import io.thermocline.sql.type.TypeKind;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Calendar;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns SQL's values, which are never null here, into what the application asks for. */
final class Conversions {
    @FunctionalInterface
    private interface Conversion {
        Object apply(Object value, SqlType type, JdbcConnection connection);
    }

    private static final Map<Class<?>, Conversion> BY_CLASS = byClass();

    /** The end of a time that names its offset, which a cast to a type without zone would ignore. */
    private static final Pattern OFFSET = Pattern.compile(":\\d\\d(\\.\\d++)? ?(Z|[+-][\\d:]++)$");

    private Conversions() {}

    @SuppressWarnings("JavaUtilDate")
    private static Map<Class<?>, Conversion> byClass() {
        Map<Class<?>, Conversion> to = new HashMap<>();
        to.put(Object.class, Conversions::toObject);
        to.put(String.class, (v, t, c) -> toText(v, t, c.environment()));
        to.put(Boolean.class, (v, t, c) -> cast(v, t, SqlType.BOOLEAN, c.environment()));
        to.put(Byte.class, (v, t, c) -> (byte) toWhole(v, t, Byte.SIZE, c.environment()));
        to.put(Short.class, (v, t, c) -> (short) toWhole(v, t, Short.SIZE, c.environment()));
        to.put(Integer.class, (v, t, c) -> (int) toWhole(v, t, Integer.SIZE, c.environment()));
        to.put(Long.class, (v, t, c) -> toWhole(v, t, Long.SIZE, c.environment()));
        to.put(Float.class, (v, t, c) -> cast(v, t, SqlType.REAL, c.environment()));
        to.put(Double.class, (v, t, c) -> cast(v, t, SqlType.DOUBLE, c.environment()));
        to.put(BigDecimal.class, (v, t, c) -> toDecimal(v, t, c.environment()));
        to.put(BigInteger.class, (v, t, c) -> toDecimal(v, t, c.environment()).toBigInteger());
        to.put(byte[].class, (v, t, c) -> toBytes(v, t, c.environment()));
        to.put(UUID.class, (v, t, c) -> cast(v, t, SqlType.UUID, c.environment()));
        to.put(LocalDate.class, (v, t, c) -> cast(v, t, SqlType.DATE, c.environment()));
        to.put(LocalTime.class, (v, t, c) -> cast(v, t, SqlType.TIME, c.environment()));
        to.put(LocalDateTime.class, (v, t, c) -> cast(v, t, SqlType.TIMESTAMP, c.environment()));
        to.put(Instant.class, (v, t, c) -> cast(v, t, SqlType.TIMESTAMPTZ, c.environment()));
        to.put(OffsetDateTime.class, (v, t, c) -> toOffsetDateTime(v, t, c.environment()));
        to.put(
                ZonedDateTime.class,
                (v, t, c) -> toOffsetDateTime(v, t, c.environment()).toZonedDateTime());
        to.put(Duration.class, (v, t, c) -> toDuration((Interval) cast(v, t, SqlType.INTERVAL, c.environment())));
        to.put(Period.class, (v, t, c) -> toPeriod((Interval) cast(v, t, SqlType.INTERVAL, c.environment())));
        to.put(Date.class, (v, t, c) -> toDate(v, t, null, c.environment()));
        to.put(Time.class, (v, t, c) -> toTime(v, t, null, c.environment()));
        to.put(Timestamp.class, (v, t, c) -> toTimestamp(v, t, null, c.environment()));
        to.put(
                java.util.Date.class,
                (v, t, c) -> new java.util.Date(
                        toTimestamp(v, t, null, c.environment()).getTime()));
        to.put(
                Calendar.class,
                (v, t, c) -> new Calendar.Builder()
                        .setInstant(toTimestamp(v, t, null, c.environment()))
                        .build());
        to.put(
                InputStream.class,
                (v, t, c) ->
                        new ByteArrayInputStream(v instanceof byte[] bytes ? bytes : toBytes(v, t, c.environment())));
        to.put(Reader.class, (v, t, c) -> new StringReader(toText(v, t, c.environment())));
        to.put(Blob.class, (v, t, c) -> new JdbcBlob(toBytes(v, t, c.environment())));
        to.put(Clob.class, (v, t, c) -> new JdbcClob(toText(v, t, c.environment())));
        to.put(NClob.class, (v, t, c) -> new JdbcClob(toText(v, t, c.environment())));
        to.put(Array.class, (v, t, c) -> new JdbcArray(t, elements(v, t, Array.class), c));
        return Map.copyOf(to);
    }

    /** The value as an instance of the class, which for a primitive one is its wrapper. */
    static Object to(Class<?> wanted, Object value, SqlType type, JdbcConnection connection) {
        Conversion conversion = BY_CLASS.get(
                wanted.isPrimitive() ? MethodType.methodType(wanted).wrap().returnType() : wanted);
        if (conversion != null) {
            return conversion.apply(value, type, connection);
        }
        if (wanted.isArray()) {
            return toArray(wanted.componentType(), elements(value, type, wanted), type.requireElement(), connection);
        }
        Object usual = toObject(value, type, connection);
        if (!wanted.isInstance(usual)) {
            throw cannotConvert(type, wanted.getTypeName());
        }
        return usual;
    }

    private static Object toObject(Object value, SqlType type, JdbcConnection connection) {
        return to(JdbcTypes.javaClass(type), value, type, connection);
    }

    private static List<?> elements(Object value, SqlType type, Class<?> wanted) {
        if (value instanceof List<?> elements) {
            return elements;
        }
        throw cannotConvert(type, wanted.getTypeName());
    }

    static Object toArray(Class<?> component, List<?> elements, SqlType type, JdbcConnection connection) {
        Object array = java.lang.reflect.Array.newInstance(component, elements.size());
        for (int i = 0; i < elements.size(); i++) {
            Object element = elements.get(i);
            if (element != null) {
                java.lang.reflect.Array.set(array, i, to(component, element, type, connection));
            } else if (component.isPrimitive()) {
                throw new SqlException(SqlState.NULL_NOT_ALLOWED, "an array of " + component + " cannot hold a null");
            }
        }
        return array;
    }

    /** SQL's explicit casts, and those between booleans and all numbers that JDBC adds. */
    static Object cast(Object value, SqlType from, SqlType to, Environment environment) {
        if (from.kind() == to.kind() && to.equals(to.bare()) && to.kind() != TypeKind.ARRAY) {
            return value;
        }
        if (value instanceof Boolean truth && to.kind().isNumber()) {
            return cast(truth ? 1L : 0L, SqlType.INTEGER, to, environment);
        }
        if (value instanceof Number number && to.kind() == TypeKind.BOOLEAN) {
            return number instanceof BigDecimal decimal ? decimal.signum() != 0 : number.doubleValue() != 0;
        }
        Cast cast = Casts.find(from, to, Coercion.EXPLICIT);
        if (cast == null) {
            throw cannotConvert(from, to.toString());
        }
        return cast.conversion().apply(value, environment);
    }

    private static SqlException cannotConvert(SqlType from, String to) {
        return new SqlException(SqlState.CANNOT_CAST, "cannot convert a value of type " + from + " to " + to);
    }

    static String toText(Object value, SqlType type, Environment environment) {
        return value instanceof String text ? text : TextForm.format(type, value, environment.zone());
    }

    /** A fraction is cut off, as in a Java cast, but a number with too many bits is refused. */
    static long toWhole(Object value, SqlType type, int bits, Environment environment) {
        if (value instanceof Long number && (number >> (bits - 1) == 0 || number >> (bits - 1) == -1)) {
            return number;
        }
        BigInteger whole = toDecimal(value, type, environment).toBigInteger();
        if (whole.bitLength() >= bits) {
            throw new SqlException(
                    SqlState.NUMERIC_OUT_OF_RANGE, "the value does not fit in an integer of " + bits + " bits");
        }
        return whole.longValue();
    }

    /** SQL's cast of a float keeps fewer digits than the float has. */
    private static BigDecimal toDecimal(Object value, SqlType type, Environment environment) {
        if ((value instanceof Double || value instanceof Float) && Double.isFinite(((Number) value).doubleValue())) {
            return Numbers.checked(new BigDecimal(toText(value, type, environment)));
        }
        return (BigDecimal) cast(value, type, SqlType.NUMERIC, environment);
    }

    static BigDecimal withScale(BigDecimal value, int scale) throws SQLException {
        if (scale < -Numbers.MAX_WHOLE_DIGITS || scale > Numbers.MAX_SCALE) {
            throw Errors.invalid("the scale " + scale + " is out of range");
        }
        return value.setScale(scale, RoundingMode.HALF_UP);
    }

    /** A copy, since the value may be the database's own. */
    private static byte[] toBytes(Object value, SqlType type, Environment environment) {
        return value instanceof byte[] bytes
                ? bytes.clone()
                : toText(value, type, environment).getBytes(UTF_8);
    }

    private static OffsetDateTime toOffsetDateTime(Object value, SqlType type, Environment environment) {
        Instant instant = (Instant) cast(value, type, SqlType.TIMESTAMPTZ, environment);
        if (DateTimes.isInfinite(instant)) {
            return instant.equals(Instant.MAX) ? OffsetDateTime.MAX : OffsetDateTime.MIN;
        }
        return instant.atOffset(ZoneOffset.UTC);
    }

    private static Duration toDuration(Interval interval) {
        if (interval.months() != 0) {
            throw new SqlException(
                    SqlState.DATA_EXCEPTION, "a Duration cannot hold the months of \"" + interval + "\"");
        }
        return Duration.of(interval.micros(), ChronoUnit.MICROS).plusDays(interval.days());
    }

    private static Period toPeriod(Interval interval) {
        if (interval.micros() != 0) {
            throw new SqlException(SqlState.DATA_EXCEPTION, "a Period cannot hold the time of \"" + interval + "\"");
        }
        return Period.of(0, interval.months(), interval.days()).normalized();
    }

    static Date toDate(Object value, SqlType type, @Nullable Calendar calendar, Environment environment) {
        return LegacyTimes.date((LocalDate) castIn(calendar, value, type, SqlType.DATE, environment), calendar);
    }

    static Time toTime(Object value, SqlType type, @Nullable Calendar calendar, Environment environment) {
        Object time = value instanceof LocalDate
                ? LocalTime.MIDNIGHT
                : castIn(calendar, value, type, SqlType.TIME, environment);
        return LegacyTimes.time((LocalTime) time, calendar);
    }

    static Timestamp toTimestamp(Object value, SqlType type, @Nullable Calendar calendar, Environment environment) {
        return switch (value) {
            case Instant instant -> LegacyTimes.timestamp(instant);
            case String text
            when OFFSET.matcher(text).find() ->
                LegacyTimes.timestamp((Instant) cast(text, type, SqlType.TIMESTAMPTZ, environment));
            case LocalTime time -> LegacyTimes.timestamp(LegacyTimes.onFirstDay(time), calendar);
            default ->
                LegacyTimes.timestamp((LocalDateTime) cast(value, type, SqlType.TIMESTAMP, environment), calendar);
        };
    }

    /** Casts as if the session were in the calendar's zone. */
    private static Object castIn(
            @Nullable Calendar calendar, Object value, SqlType from, SqlType to, Environment environment) {
        return value instanceof Instant instant
                ? cast(DateTimes.toLocal(instant, LegacyTimes.zone(calendar)), SqlType.TIMESTAMP, to, environment)
                : cast(value, from, to, environment);
    }
}
