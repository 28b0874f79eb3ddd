package io.thermocline.sql.function;

import io.thermocline.sql.type.Json;
import io.thermocline.sql.type.SqlType;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The type {@code jsonb}: a parsed tree, of which values share parts. */
final class JsonTree implements JsonForm<Json> {
    static final JsonTree FORM = new JsonTree();

    private static final String INDENT = "    ";

    private JsonTree() {}

    @Override
    public String name() {
        return "jsonb";
    }

    @Override
    public String typeOf(Json value) {
        return value.typeName();
    }

    @Override
    public List<Json> elements(Json array) {
        return ((Json.Arr) array).items();
    }

    @Override
    public List<Map.Entry<String, Json>> members(Json object) {
        return List.copyOf(((Json.Obj) object).members().entrySet());
    }

    @Override
    public @Nullable Json field(Json value, String key) {
        return value instanceof Json.Obj object ? object.members().get(key) : null;
    }

    /** PostgreSQL stores a scalar as an array of itself, and {@code x ->> 0} is the idiom that unwraps it. */
    @Override
    public @Nullable Json element(Json value, long index) {
        return isScalar(value) && (index == 0 || index == -1) ? value : JsonForm.super.element(value, index);
    }

    @Override
    public @Nullable String text(Json value) {
        return switch (value) {
            case Json.Null _ -> null;
            case Json.Str string -> string.value();
            default -> value.toString();
        };
    }

    @Override
    public Json from(SqlType type, @Nullable Object value, ZoneId zone) {
        return switch (value) {
            case Json json -> json;
            case String text when type.kind().isText() -> new Json.Str(text);
            case null, default -> Json.parse(JsonText.FORM.from(type, value, zone));
        };
    }

    @Override
    public Json array(List<Json> elements) {
        return checked(new Json.Arr(elements));
    }

    @Override
    public Json object(List<Map.Entry<String, Json>> members) {
        SortedMap<String, Json> sorted = new TreeMap<>(Json.KEY_ORDER);
        members.forEach(member -> sorted.put(member.getKey(), member.getValue()));
        return checked(new Json.Obj(sorted));
    }

    static boolean isScalar(Json value) {
        return !(value instanceof Json.Arr || value instanceof Json.Obj);
    }

    /** Sharing lets a few steps build a tree too large to store or print, so each step is measured. */
    static Json checked(Json value) {
        measure(value, 0);
        return value;
    }

    private static long measure(Json value, long lengthSoFar) {
        long length = lengthSoFar + 2;
        switch (value) {
            case Json.Arr array -> {
                for (Json item : array.items()) {
                    length = measure(item, length);
                }
            }
            case Json.Obj object -> {
                for (Map.Entry<String, Json> member : object.members().entrySet()) {
                    length = measure(member.getValue(), length + member.getKey().length());
                }
            }
            case Json.Str string -> length += string.value().length();
            case Json.Num number ->
                length += number.value().precision() + Math.abs(number.value().scale());
            case Json.Bool _, Json.Null _ -> length += 4;
        }
        return Limits.length(length);
    }

    static String pretty(Json value) {
        StringBuilder out = new StringBuilder();
        pretty(out, value, "\n");
        return out.toString();
    }

    private static void pretty(StringBuilder out, Json value, String newline) {
        String inner = newline + INDENT;
        String separator = inner;
        switch (value) {
            case Json.Arr array -> {
                out.append('[');
                for (Json item : array.items()) {
                    pretty(out.append(separator), item, inner);
                    separator = "," + inner;
                }
                out.append(newline).append(']');
            }
            case Json.Obj object -> {
                out.append('{');
                for (Map.Entry<String, Json> member : object.members().entrySet()) {
                    pretty(
                            out.append(separator)
                                    .append(JsonText.quote(member.getKey()))
                                    .append(": "),
                            member.getValue(),
                            inner);
                    separator = "," + inner;
                }
                out.append(newline).append('}');
            }
            default -> out.append(value);
        }
        Limits.length(out.length());
    }
}
