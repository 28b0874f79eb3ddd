package io.thermocline.sql.type;

import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * The order of jsonb, and the keys that follow it. Values sort first by their rank, which is also a key's first byte.
 *
 * <pre>
 * 10  an empty array that is the whole document, which PostgreSQL puts below all else
 * 11  null
 * 12  string   its key as a text
 * 13  number   its key as a numeric
 * 14  false
 * 15  true
 * 16  array    its size as an integer key, then each item
 * 17  object   its size as an integer key, then each key as a text and its value
 * </pre>
 */
final class JsonOrder {
    private static final int EMPTY_DOCUMENT = 0x10;

    private JsonOrder() {}

    private static int rank(Json json) {
        return switch (json) {
            case Json.Null _ -> 0x11;
            case Json.Str _ -> 0x12;
            case Json.Num _ -> 0x13;
            case Json.Bool(boolean value) -> value ? 0x15 : 0x14;
            case Json.Arr _ -> 0x16;
            case Json.Obj _ -> 0x17;
        };
    }

    private static boolean isEmptyArray(Json json) {
        return json instanceof Json.Arr array && array.items().isEmpty();
    }

    static int compare(Json a, Json b) {
        return isEmptyArray(a) || isEmptyArray(b)
                ? Boolean.compare(isEmptyArray(b), isEmptyArray(a))
                : compareNested(a, b);
    }

    private static int compareNested(Json a, Json b) {
        return switch (a) {
            case Json.Str x when b instanceof Json.Str y -> Texts.compare(x.value(), y.value());
            case Json.Num x when b instanceof Json.Num y -> x.value().compareTo(y.value());
            case Json.Arr x when b instanceof Json.Arr y -> compareItems(x.items(), y.items());
            case Json.Obj x when b instanceof Json.Obj y -> compareMembers(x.members(), y.members());
            default -> rank(a) - rank(b);
        };
    }

    private static int compareItems(List<Json> a, List<Json> b) {
        int order = a.size() - b.size();
        for (int i = 0; order == 0 && i < a.size(); i++) {
            order = compareNested(a.get(i), b.get(i));
        }
        return order;
    }

    private static int compareMembers(Map<String, Json> a, Map<String, Json> b) {
        int order = a.size() - b.size();
        Iterator<Map.Entry<String, Json>> left = a.entrySet().iterator();
        Iterator<Map.Entry<String, Json>> right = b.entrySet().iterator();
        while (order == 0 && left.hasNext()) {
            Map.Entry<String, Json> x = left.next();
            Map.Entry<String, Json> y = right.next();
            order = Texts.compare(x.getKey(), y.getKey());
            if (order == 0) {
                order = compareNested(x.getValue(), y.getValue());
            }
        }
        return order;
    }

    static void writeKey(ByteWriter out, Json json) {
        if (isEmptyArray(json)) {
            out.writeByte(EMPTY_DOCUMENT);
        } else {
            writeNested(out, json);
        }
    }

    private static void writeNested(ByteWriter out, Json json) {
        out.writeByte(rank(json));
        switch (json) {
            case Json.Null _, Json.Bool _ -> {}
            case Json.Str(String text) -> KeyCodec.writeText(out, text, text.length());
            case Json.Num(BigDecimal number) -> NumberKeys.writeNumeric(out, number);
            case Json.Arr(List<Json> items) -> {
                NumberKeys.writeInteger(out, items.size());
                items.forEach(item -> writeNested(out, item));
            }
            case Json.Obj object -> {
                NumberKeys.writeInteger(out, object.members().size());
                object.members().forEach((key, value) -> {
                    KeyCodec.writeText(out, key, key.length());
                    writeNested(out, value);
                });
            }
        }
    }
}
