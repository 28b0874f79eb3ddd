package io.thermocline.sql.type;

import static java.util.stream.Collectors.joining;

import io.thermocline.io.SqlState;
import io.thermocline.sql.SqlException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/** Values as text: what a literal may look like, and what a client is shown. */
public final class TextForm {
    private TextForm() {}

    /** Reads a value, and fits it to the type's modifiers as an assignment does. */
    public static Object parse(SqlType type, String text, Environment env) {
        Object value = read(type, Texts.requireValid(text), env);
        return Modifiers.fit(type, Coercion.ASSIGNMENT).conversion().apply(value, env);
    }

    /** Reads a value that is yet to be fitted to the type's modifiers. */
    static Object read(SqlType type, String text, Environment env) {
        return switch (type.kind()) {
            case UNKNOWN, CHAR, VARCHAR, TEXT -> text;
            case BOOLEAN -> parseBoolean(text);
            case SMALLINT, INTEGER, BIGINT -> NumberText.parseInteger(text, type.kind());
            case NUMERIC -> NumberText.parseNumeric(text);
            case REAL -> (float) FloatText.parse(text, TypeKind.REAL);
            case DOUBLE -> FloatText.parse(text, TypeKind.DOUBLE);
            case BYTEA -> BinaryText.parseBytea(text);
            case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> DateTimeParser.parse(text, type.kind(), env);
            case INTERVAL -> IntervalParser.parse(text, IntervalFields.of(type));
            case UUID -> BinaryText.parseUuid(text);
            case JSON -> JsonParser.validate(text);
            case JSONB -> Json.parse(text);
            case REGCLASS, REGTYPE, REGNAMESPACE, REGROLE, REGPROC -> Oid.parse(type.kind(), text, env);
            case ARRAY ->
                ArrayText.parse(
                        type.equals(SqlType.VECTOR) ? "{" + text.strip().replace(' ', ',') + "}" : text,
                        element -> read(type.requireElement(), element, env));
        };
    }

    public static String format(SqlType type, Object value, ZoneId zone) {
        return switch (type.kind()) {
            case UNKNOWN,
                    CHAR,
                    VARCHAR,
                    TEXT,
                    JSON,
                    SMALLINT,
                    INTEGER,
                    BIGINT,
                    INTERVAL,
                    UUID,
                    JSONB,
                    REGCLASS,
                    REGTYPE,
                    REGNAMESPACE,
                    REGROLE,
                    REGPROC -> value.toString();
            case BOOLEAN -> (Boolean) value ? "t" : "f";
            case NUMERIC -> ((BigDecimal) value).toPlainString();
            case REAL -> FloatText.format((Float) value);
            case DOUBLE -> FloatText.format((Double) value);
            case BYTEA -> "\\x" + HexFormat.of().formatHex((byte[]) value);
            case DATE -> DateTimePrinter.date((LocalDate) value);
            case TIME -> DateTimePrinter.time((LocalTime) value);
            case TIMESTAMP -> DateTimePrinter.timestamp((LocalDateTime) value);
            case TIMESTAMPTZ -> DateTimePrinter.timestamp((Instant) value, zone);
            case ARRAY ->
                type.equals(SqlType.VECTOR)
                        ? ((List<?>) value).stream().map(String::valueOf).collect(joining(" "))
                        : ArrayText.format((List<?>) value, element -> format(type.requireElement(), element, zone));
        };
    }

    /** The zone that {@code SET TimeZone} means by a name; 22023 if none. */
    public static ZoneId zone(String name) {
        return TimeZones.ofSetting(name);
    }

    private static boolean parseBoolean(String text) {
        return switch (Texts.trimSpace(text).toLowerCase(Locale.ROOT)) {
            case "t", "tr", "tru", "true", "y", "ye", "yes", "on", "1" -> true;
            case "f", "fa", "fal", "fals", "false", "n", "no", "of", "off", "0" -> false;
            default -> throw invalid(TypeKind.BOOLEAN, text);
        };
    }

    static SqlException invalid(TypeKind kind, String text) {
        return new SqlException(
                SqlState.INVALID_TEXT_REPRESENTATION,
                "invalid input syntax for type " + kind.sqlName + ": \"" + text + "\"");
    }
}
