package io.thermocline.sql.type;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Which types convert to which, where, and how: PostgreSQL's {@code pg_cast}, and its conversions through text. */
public final class Casts {
    private static final Cast TRIM = Cast.immutable((value, _) -> Texts.trimBlanks((String) value));
    private static final Cast TO_STRING = Cast.immutable((value, _) -> value.toString());

    private Casts() {}

    /** The conversion, which also fits the value to the modifiers of {@code to}; null if none is allowed there. */
    public static @Nullable Cast find(SqlType from, SqlType to, Coercion coercion) {
        if (from.equals(to)) {
            return Cast.IDENTITY;
        }
        if (from.kind() == TypeKind.ARRAY && to.kind() == TypeKind.ARRAY) {
            Cast element = find(from.requireElement(), to.requireElement(), coercion);
            return element == null ? null : element.ofElements();
        }
        Coercion needed = needed(from.kind(), to.kind());
        if (needed == null || needed.compareTo(coercion) > 0) {
            return null;
        }
        Cast conversion = convert(from, to);
        return Modifiers.holdsAll(to, from) ? conversion : conversion.then(Modifiers.fit(to, coercion));
    }

    /** The strictest place that allows the conversion, if any does. */
    private static @Nullable Coercion needed(TypeKind from, TypeKind to) {
        if (from == to || from == TypeKind.UNKNOWN || from.widensTo(to) || (from.isText() && to.isText())) {
            return Coercion.IMPLICIT;
        }
        if (to.isReference() ? from.isInteger() || from.isText() : from.isReference() && to == TypeKind.BIGINT) {
            return Coercion.IMPLICIT;
        }
        if (to.widensTo(from) || to.isText() || (from.isReference() && to == TypeKind.INTEGER)) {
            return Coercion.ASSIGNMENT;
        }
        return switch (from) {
            case CHAR, VARCHAR, TEXT -> Coercion.EXPLICIT;
            case BOOLEAN -> to == TypeKind.INTEGER ? Coercion.EXPLICIT : null;
            case INTEGER -> to == TypeKind.BOOLEAN ? Coercion.EXPLICIT : null;
            case TIME -> to == TypeKind.INTERVAL ? Coercion.IMPLICIT : null;
            case TIMESTAMP, TIMESTAMPTZ, INTERVAL -> to == TypeKind.TIME ? Coercion.ASSIGNMENT : null;
            case JSON -> to == TypeKind.JSONB ? Coercion.ASSIGNMENT : null;
            case JSONB -> {
                if (to == TypeKind.JSON) {
                    yield Coercion.ASSIGNMENT;
                }
                yield to == TypeKind.BOOLEAN || to.isNumber() ? Coercion.EXPLICIT : null;
            }
            default -> null;
        };
    }

    private static Cast convert(SqlType from, SqlType to) {
        TypeKind target = to.kind();
        if (from.kind() == target) {
            return Cast.IDENTITY;
        }
        if (target.isText()) {
            return toText(from);
        }
        if (target.isReference() && from.kind().isInteger()) {
            return Cast.stable((value, env) -> Oid.of(target, (Long) value, env));
        }
        return switch (from.kind()) {
            case REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC ->
                Cast.immutable((value, _) -> Numbers.checkRange(((Oid) value).number(), target));
            case UNKNOWN -> fromText(to);
            // Only in a literal do an interval's fields give a bare number its unit.
            case CHAR, VARCHAR, TEXT, JSON -> fromText(to.bare());
            case BOOLEAN -> Cast.immutable((value, _) -> (Boolean) value ? 1L : 0L);
            case SMALLINT, INTEGER, BIGINT, NUMERIC, REAL, DOUBLE ->
                target == TypeKind.BOOLEAN
                        ? Cast.immutable((value, _) -> (Long) value != 0)
                        : NumberCasts.between(from.kind(), target);
            case DATE, TIMESTAMP, TIMESTAMPTZ -> toTimestamp(from.kind()).then(fromTimestamp(target));
            case TIME -> Cast.immutable((value, _) -> new Interval(0, 0, DateTimes.toMicros((LocalTime) value)));
            case INTERVAL -> Cast.immutable((value, _) -> DateTimes.timeOf(((Interval) value).spanMicros()));
            case JSONB -> fromJsonb(target);
            case BYTEA, UUID, ARRAY -> throw new IllegalArgumentException(from + " converts only to text");
        };
    }

    private static Cast toText(SqlType from) {
        return switch (from.kind()) {
            case UNKNOWN, VARCHAR, TEXT, JSON -> Cast.IDENTITY;
            case CHAR -> TRIM;
            case BOOLEAN -> TO_STRING;
            default ->
                new Cast(
                        (value, env) -> TextForm.format(from, value, env.zone()),
                        scalarKind(from) == TypeKind.TIMESTAMPTZ ? Volatility.STABLE : Volatility.IMMUTABLE);
        };
    }

    private static Cast fromText(SqlType to) {
        TypeKind kind = scalarKind(to);
        boolean asksSession = kind.hasDate() || kind == TypeKind.TIME || kind.isReference();
        return new Cast(
                (value, env) -> TextForm.read(to, (String) value, env),
                asksSession ? Volatility.STABLE : Volatility.IMMUTABLE);
    }

    private static TypeKind scalarKind(SqlType type) {
        return type.kind() == TypeKind.ARRAY ? type.requireElement().kind() : type.kind();
    }

    private static Cast toTimestamp(TypeKind from) {
        return switch (from) {
            case DATE -> Cast.immutable((value, _) -> DateTimes.startOf((LocalDate) value));
            case TIMESTAMPTZ -> Cast.stable((value, env) -> DateTimes.toLocal((Instant) value, env.zone()));
            default -> Cast.IDENTITY;
        };
    }

    private static Cast fromTimestamp(TypeKind to) {
        return switch (to) {
            case DATE -> Cast.immutable((value, _) -> ((LocalDateTime) value).toLocalDate());
            case TIME -> Cast.immutable((value, _) -> timeOfDay((LocalDateTime) value));
            case TIMESTAMPTZ -> Cast.stable((value, env) -> DateTimes.toInstant((LocalDateTime) value, env.zone()));
            default -> Cast.IDENTITY;
        };
    }

    private static LocalTime timeOfDay(LocalDateTime timestamp) {
        if (DateTimes.isInfinite(timestamp)) {
            throw new SqlException(SqlState.DATETIME_OVERFLOW, "cannot convert infinite timestamp to time");
        }
        return timestamp.toLocalTime();
    }

    private static Cast fromJsonb(TypeKind to) {
        if (to == TypeKind.JSON) {
            return TO_STRING;
        }
        Cast unwrap = Cast.immutable((value, _) -> switch ((Json) value) {
            case Json.Bool(boolean bool) when to == TypeKind.BOOLEAN -> bool;
            case Json.Num(BigDecimal number) when to.isNumber() -> number;
            case Json other ->
                throw new SqlException(
                        SqlState.INVALID_PARAMETER,
                        "cannot cast jsonb " + (other instanceof Json.Num ? "numeric" : other.typeName()) + " to type "
                                + to.sqlName);
        });
        return to.isNumber() ? unwrap.then(NumberCasts.between(TypeKind.NUMERIC, to)) : unwrap;
    }
}
