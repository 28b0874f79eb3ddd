package io.thermocline.jdbc;

import io.thermocline.sql.SqlException;
import io.thermocline.sql.type.DateTimes;
import io.thermocline.sql.type.Environment;
import io.thermocline.sql.type.Interval;
import io.thermocline.sql.type.Numbers;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.Texts;
import io.thermocline.sql.type.TypeKind;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value from the application, brought within the rules of SQL's types. A string has no type yet, like a literal.
 *
 * @param value in SQL's form, or a {@link Moment} for a timestamp that may yet turn out to have a zone
 */
record Argument(SqlType type, @Nullable Object value) {
    private static final int HALF_A_MICROSECOND = 500;

    /** The types of the Java arrays that are SQL arrays, by the class of their elements. */
    private static final Map<Class<?>, SqlType> ELEMENT_TYPES = Map.ofEntries(
            Map.entry(Boolean.class, SqlType.BOOLEAN),
            Map.entry(Short.class, SqlType.SMALLINT),
            Map.entry(Integer.class, SqlType.INTEGER),
            Map.entry(Long.class, SqlType.BIGINT),
            Map.entry(BigDecimal.class, SqlType.NUMERIC),
            Map.entry(Float.class, SqlType.REAL),
            Map.entry(Double.class, SqlType.DOUBLE),
            Map.entry(String.class, SqlType.TEXT),
            Map.entry(byte[].class, SqlType.BYTEA),
            Map.entry(UUID.class, SqlType.UUID));

    static Argument of(@Nullable Object object, Environment environment) {
        return switch (object) {
            case null -> new Argument(SqlType.UNKNOWN, null);
            case String text -> new Argument(SqlType.UNKNOWN, Texts.requireValid(text));
            case Integer number -> new Argument(SqlType.INTEGER, number.longValue());
            case Long number -> new Argument(SqlType.BIGINT, number);
            case Short _, Byte _ -> new Argument(SqlType.SMALLINT, ((Number) object).longValue());
            case Boolean truth -> new Argument(SqlType.BOOLEAN, truth);
            case Double number -> new Argument(SqlType.DOUBLE, number);
            case Float number -> new Argument(SqlType.REAL, number);
            case BigDecimal number -> new Argument(SqlType.NUMERIC, Numbers.checked(number));
            case BigInteger number -> of(new BigDecimal(number), environment);
            case Character _, CharSequence _, java.net.URL _ -> of(object.toString(), environment);
            case UUID uuid -> new Argument(SqlType.UUID, uuid);
            case byte[] bytes -> {
                Texts.checkLength(bytes.length);
                yield new Argument(SqlType.BYTEA, bytes.clone());
            }
            case JdbcArray array -> array.asArgument();
            default -> object.getClass().isArray() ? ofArray(object, environment) : ofTime(object);
        };
    }

    private static Argument ofTime(Object object) {
        return switch (object) {
            case LocalDate date -> new Argument(SqlType.DATE, DateTimes.checked(date));
            case LocalTime time ->
                new Argument(SqlType.TIME, DateTimes.timeOf((time.toNanoOfDay() + HALF_A_MICROSECOND) / 1000));
            case LocalDateTime local -> new Argument(SqlType.TIMESTAMP, rounded(local));
            case Instant instant -> new Argument(SqlType.TIMESTAMPTZ, rounded(instant));
            case OffsetDateTime time when time.equals(OffsetDateTime.MAX) -> ofTime(Instant.MAX);
            case OffsetDateTime time when time.equals(OffsetDateTime.MIN) -> ofTime(Instant.MIN);
            case OffsetDateTime time -> ofTime(time.toInstant());
            case ZonedDateTime time -> ofTime(time.toInstant());
            case Duration duration -> new Argument(SqlType.INTERVAL, interval(Period.ZERO, duration));
            case Period period -> new Argument(SqlType.INTERVAL, interval(period, Duration.ZERO));
            case java.util.Date date -> ofLegacy(date, null);
            case Calendar calendar -> ofLegacy(calendar.getTime(), calendar);
            default -> throw SqlException.unsupported("a parameter of " + object.getClass());
        };
    }

    @SuppressWarnings("JavaUtilDate")
    static Argument ofLegacy(java.util.Date value, @Nullable Calendar calendar) {
        return switch (value) {
            case Date date -> new Argument(SqlType.DATE, LegacyTimes.toDate(date, calendar));
            case Time time -> new Argument(SqlType.TIME, LegacyTimes.toTime(time, calendar));
            case Timestamp timestamp -> new Argument(SqlType.TIMESTAMP, LegacyTimes.toMoment(timestamp, calendar));
            default -> ofLegacy(new Timestamp(value.getTime()), calendar);
        };
    }

    static LocalDateTime rounded(LocalDateTime local) {
        return DateTimes.isInfinite(DateTimes.checked(local))
                ? local
                : DateTimes.checked(local.plusNanos(HALF_A_MICROSECOND).truncatedTo(ChronoUnit.MICROS));
    }

    static Instant rounded(Instant instant) {
        return DateTimes.isInfinite(DateTimes.checked(instant))
                ? instant
                : DateTimes.checked(instant.plusNanos(HALF_A_MICROSECOND).truncatedTo(ChronoUnit.MICROS));
    }

    @SuppressWarnings("JavaPeriodGetDays") // The months are taken too.
    private static Interval interval(Period period, Duration duration) {
        try {
            Duration rounded = duration.plusNanos(HALF_A_MICROSECOND);
            long micros = Math.multiplyExact(rounded.toSeconds(), DateTimes.MICROS_PER_SECOND);
            return new Interval(
                    Math.toIntExact(period.toTotalMonths()),
                    period.getDays(),
                    Math.addExact(micros, rounded.toNanosPart() / 1000));
        } catch (ArithmeticException _) {
            throw DateTimes.outOfRange("interval");
        }
    }

    /** Its type is that of its class, or else the one that its elements have in common. */
    private static Argument ofArray(Object array, Environment environment) {
        Class<?> boxed =
                MethodType.methodType(array.getClass().componentType()).wrap().returnType();
        SqlType element = ELEMENT_TYPES.get(boxed);
        if (element == null) {
            List<SqlType> types =
                    items(array).map(item -> of(item, environment).type).toList();
            if (types.isEmpty()) {
                return new Argument(SqlType.UNKNOWN, "{}");
            }
            element = io.thermocline.sql.type.Types.common(types, "array");
        }
        return new Argument(SqlType.arrayOf(element), elements(array, element, environment));
    }

    /** The items of any Java array, as values of one type. */
    static List<@Nullable Object> elements(Object array, SqlType type, Environment environment) {
        return items(array)
                .<@Nullable Object>map(item -> {
                    if (item != null && item.getClass().isArray() && !(item instanceof byte[])) {
                        throw SqlException.unsupported("an array of more than one dimension");
                    }
                    return of(item, environment).valueAs(type, environment);
                })
                .toList();
    }

    private static Stream<@Nullable Object> items(Object array) {
        return IntStream.range(0, java.lang.reflect.Array.getLength(array))
                .mapToObj(i -> java.lang.reflect.Array.get(array, i));
    }

    /** The same value in another type. As a text, it is again without a type. */
    Argument as(SqlType target, Environment environment) {
        if (target.equals(type)) {
            return this;
        }
        return new Argument(target.kind().isText() ? SqlType.UNKNOWN : target, valueAs(target, environment));
    }

    private @Nullable Object valueAs(SqlType target, Environment environment) {
        if (value instanceof Moment(LocalDateTime local, Instant instant)) {
            return target.kind() == TypeKind.TIMESTAMPTZ ? instant : Conversions.cast(local, type, target, environment);
        }
        return value == null ? null : Conversions.cast(value, type, target, environment);
    }
}
