package io.thermocline.sql.function;

import io.thermocline.sql.type.Json;
import io.thermocline.sql.type.SqlType;
import io.thermocline.sql.type.TextForm;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The type {@code json}: valid JSON text, whose parts are cut out as they were written. */
final class JsonText implements JsonForm<String> {
    static final JsonText FORM = new JsonText();

    private JsonText() {}

    @Override
    public String name() {
        return "json";
    }

    @Override
    public String typeOf(String value) {
        return switch (value.charAt(skipSpace(value, 0))) {
            case '{' -> "object";
            case '[' -> "array";
            case '"' -> "string";
            case 't', 'f' -> "boolean";
            case 'n' -> "null";
            default -> "number";
        };
    }

    /** The values between the outermost brackets; for an object, keys and values in turn. */
    @Override
    public List<String> elements(String array) {
        List<String> parts = new ArrayList<>();
        int at = skipSpace(array, skipSpace(array, 0) + 1);
        while (array.charAt(at) != ']' && array.charAt(at) != '}') {
            int end = endOfValue(array, at);
            parts.add(array.substring(at, end));
            at = skipSpace(array, end);
            if (array.charAt(at) == ',' || array.charAt(at) == ':') {
                at = skipSpace(array, at + 1);
            }
        }
        return parts;
    }

    @Override
    public List<Map.Entry<String, String>> members(String object) {
        List<String> parts = elements(object);
        List<Map.Entry<String, String>> members = new ArrayList<>();
        for (int i = 0; i < parts.size(); i += 2) {
            members.add(Map.entry(unquote(parts.get(i)), parts.get(i + 1)));
        }
        return members;
    }

    @Override
    public @Nullable String field(String value, String key) {
        if (typeOf(value).equals("object")) {
            for (Map.Entry<String, String> member : members(value).reversed()) {
                if (member.getKey().equals(key)) {
                    return member.getValue();
                }
            }
        }
        return null;
    }

    @Override
    public @Nullable String text(String value) {
        return switch (typeOf(value)) {
            case "null" -> null;
            case "string" -> unquote(value.strip());
            default -> value.strip();
        };
    }

    @Override
    public String from(SqlType type, @Nullable Object value, ZoneId zone) {
        if (value == null) {
            return "null";
        }
        if (value instanceof List<?> list) {
            SqlType element = type.requireElement();
            return join("[", list.stream().map(item -> from(element, item, zone)), ",", "]");
        }
        String text = plain(type, value, zone);
        boolean bare = switch (type.kind()) {
            case BOOLEAN, JSON, JSONB -> true;
            default -> type.kind().isNumber() && Character.isDigit(text.charAt(text.length() - 1));
        };
        return bare ? text : quote(text);
    }

    @Override
    public String array(List<String> elements) {
        return join("[", elements.stream(), ", ", "]");
    }

    @Override
    public String object(List<Map.Entry<String, String>> members) {
        return object("{", members, "}");
    }

    static String object(String open, List<Map.Entry<String, String>> members, String close) {
        return join(open, members.stream().map(m -> quote(m.getKey()) + " : " + m.getValue()), ", ", close);
    }

    static String join(String open, Stream<String> parts, String separator, String close) {
        StringBuilder out = new StringBuilder(open);
        parts.forEachOrdered(part -> Limits.append(out.append(out.length() > open.length() ? separator : ""), part));
        return out.append(close).toString();
    }

    /** A SQL value as the key of an object. */
    static String key(SqlType type, Object value, ZoneId zone) {
        return switch (type.kind()) {
            case ARRAY, JSON, JSONB -> throw Errors.invalid("key value must be scalar, not array, composite, or json");
            default -> plain(type, value, zone);
        };
    }

    static String quote(String text) {
        return new Json.Str(text).toString();
    }

    /** Drops the members that are null, at any depth, and all white space. */
    static String stripNulls(String json) {
        StringBuilder out = new StringBuilder();
        for (int at = skipSpace(json, 0); at < json.length(); ) {
            char c = json.charAt(at);
            int end = c == '"' ? endOfString(json, at) : at + 1;
            int next = skipSpace(json, end);
            if (c == '"' && json.startsWith(":", next) && json.startsWith("null", skipSpace(json, next + 1))) {
                next = skipSpace(json, skipSpace(json, next + 1) + "null".length());
                if (json.charAt(next) == ',') {
                    next = skipSpace(json, next + 1);
                } else if (out.charAt(out.length() - 1) == ',') {
                    out.setLength(out.length() - 1);
                }
            } else {
                out.append(c == '"' ? quote(unquote(json.substring(at, end))) : String.valueOf(c));
            }
            at = next;
        }
        return out.toString();
    }

    /** A scalar as JSON spells it, without quotes. Timestamps follow ISO 8601 more closely than SQL's do. */
    private static String plain(SqlType type, Object value, ZoneId zone) {
        String text = value instanceof Boolean ? value.toString() : TextForm.format(type, value, zone);
        if (value instanceof LocalDateTime || value instanceof Instant) {
            return text.replaceFirst(" ", "T").replaceFirst("(:[\\d.]+[+-]\\d\\d)( BC)?$", "$1:00$2");
        }
        return text;
    }

    private static String unquote(String string) {
        return string.indexOf('\\') < 0
                ? string.substring(1, string.length() - 1)
                : ((Json.Str) Json.parse(string)).value();
    }

    private static int endOfValue(String json, int start) {
        int depth = 0;
        int at = start;
        do {
            char c = json.charAt(at);
            at = c == '"' ? endOfString(json, at) : at + 1;
            depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
        } while (depth > 0 || (json.charAt(at) > ' ' && ",:]}".indexOf(json.charAt(at)) < 0));
        return at;
    }

    private static int endOfString(String json, int start) {
        int at = start + 1;
        while (json.charAt(at) != '"') {
            at += json.charAt(at) == '\\' ? 2 : 1;
        }
        return at + 1;
    }

    private static int skipSpace(String json, int start) {
        int at = start;
        while (at < json.length() && json.charAt(at) <= ' ') {
            at++;
        }
        return at;
    }
}
