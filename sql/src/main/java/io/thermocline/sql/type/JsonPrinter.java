package io.thermocline.sql.type;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Prints jsonb: a space after each comma and colon, and no escape that is not needed. */
final class JsonPrinter {
    private final StringBuilder out = new StringBuilder();

    private JsonPrinter() {}

    static String print(Json json) {
        JsonPrinter printer = new JsonPrinter();
        printer.value(json);
        return printer.out.toString();
    }

    private void value(Json json) {
        switch (json) {
            case Json.Null _, Json.Bool _, Json.Num _ -> out.append(json);
            case Json.Str(String text) -> string(text);
            case Json.Arr(List<Json> items) -> array(items);
            case Json.Obj object -> object(object.members());
        }
        Texts.checkLength(out.length());
    }

    private void array(List<Json> items) {
        String separator = "";
        out.append('[');
        for (Json item : items) {
            out.append(separator);
            value(item);
            separator = ", ";
        }
        out.append(']');
    }

    private void object(Map<String, Json> members) {
        String separator = "";
        out.append('{');
        for (Map.Entry<String, Json> member : members.entrySet()) {
            out.append(separator);
            string(member.getKey());
            out.append(": ");
            value(member.getValue());
            separator = ", ";
        }
        out.append('}');
    }

    private void string(String text) {
        out.append('"');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '"', '\\' -> out.append('\\').append(c);
                case '\b' -> out.append("\\b");
                case '\f' -> out.append("\\f");
                case '\n' -> out.append("\\n");
                case '\r' -> out.append("\\r");
                case '\t' -> out.append("\\t");
                default -> {
                    if (c < ' ') {
                        out.append("\\u").append(HexFormat.of().toHexDigits(c));
                    } else {
                        out.append(c);
                    }
                }
            }
        }
        out.append('"');
    }
}
